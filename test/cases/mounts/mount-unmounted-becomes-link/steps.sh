# The line of an unmounted filesystem is put in order by where the run's own link leads its mount point.
mkdir -p /srv/a/b /srv/c/d /srv/live; mount -t tmpfs live /srv/live
printf '%s\n' 'old /srv/a/b tmpfs defaults 0 0' 'old /srv/c/d tmpfs defaults 0 0' >/etc/fstab
catalog site.yaml <<E
- {type: mount, title: /srv/new, parameters: {ensure: unmounted, device: new, fstype: tmpfs}}
- {type: file, title: /srv/new, parameters: {ensure: link, target: /srv/a}}
- {type: mount, title: /srv/live, parameters: {ensure: unmounted, device: live, fstype: tmpfs}}
- {type: file, title: /srv/live, parameters: {ensure: link, target: /srv/c, force: true}}
E
apply site.yaml --noop; said 'lines moved'
apply site.yaml; verified; readlink /srv/new /srv/live; apply site.yaml
