# Without a record nothing changes, not even a mode or by a command, unless the resource or the run waives it.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=64k,mode=700 state /var/lib/catalog-agent
cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null
echo old | tee /srv/{a,b} >/dev/null
catalog site.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { content: new, backup: false, notify: "Exec[reload]" } }
- { type: file, title: /srv/b, parameters: { mode: "0600" } }
- { type: exec, title: reload, parameters: { command: /bin/touch /srv/reloaded, refreshonly: true } }
- { type: exec, title: /bin/touch /srv/ran }
YAML
apply site.yaml; show /srv/{a,b,reloaded,ran}
apply site.yaml --no-backup; show /srv/{b,ran}
