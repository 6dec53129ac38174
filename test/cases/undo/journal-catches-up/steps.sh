# A run that frees the disk records what it had to do unrecorded, and goes on with records.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=256k,mode=700 state /var/lib/catalog-agent
cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null; echo old >/srv/conf
catalog site.yaml <<'YAML'
- { type: file, title: /srv/early, parameters: { content: new, backup: false } }
- { type: file, title: /var/lib/catalog-agent/filler, parameters: { ensure: absent, backup: false } }
- { type: file, title: /srv/conf, parameters: { content: new } }
YAML
apply site.yaml; undo; log ^Error; show /srv/{early,conf}
