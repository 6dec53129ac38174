# An undo may hide again a mount that was hidden before the run, but not one that has come or been written to since.
mkdir -p /srv/{a,b,c,d}/var/inner /srv/source
for point in /srv/{a,b,c,d}; do mount -t tmpfs inner $point/var/inner; done
echo old >/srv/d/var/inner/work
for point in /srv/{a,b,c,d}; do mount --bind /srv/source $point; done
echo upper >/srv/source/f
catalog site.yaml <<'YAML'
- type: mount
  title: [/srv/a, /srv/b, /srv/c, /srv/d]
  parameters: { ensure: unmounted, device: /srv/source, fstype: none, options: bind }
YAML
apply site.yaml; sleep 0.1
mount -t tmpfs later /srv/b/var/inner
umount /srv/c/var/inner; mount -t tmpfs other /srv/c/var/inner
echo new >>/srv/d/var/inner/work
undo; log hide | sort; show /srv/{a,b,c,d}/f
