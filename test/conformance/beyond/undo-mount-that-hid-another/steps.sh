# An undo may hide again a mount that was hidden before the run, but not one that has come since.
mkdir -p /srv/{a,b}/inner /srv/source
for point in /srv/{a,b}; do mount -t tmpfs inner $point/inner; mount --bind /srv/source $point; done
echo upper >/srv/source/f
catalog site.yaml <<'YAML'
- { type: mount, title: [/srv/a, /srv/b], parameters: { ensure: unmounted, device: /srv/source, fstype: none, options: bind } }
YAML
apply site.yaml
mount -t tmpfs later /srv/b/inner
undo; log hide; show /srv/{a,b}/f
