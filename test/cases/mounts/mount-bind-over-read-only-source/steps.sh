# A bind that covers its own source starts with the flags of the mount that it hides, in a dry run too.
mkdir -p /srv/data/inner; mount -t tmpfs -o ro tmpfs /srv/data/inner
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/data/inner, fstype: none, options: bind } }
YAML
predicts site.yaml
findmnt -no VFS-OPTIONS /srv/data
