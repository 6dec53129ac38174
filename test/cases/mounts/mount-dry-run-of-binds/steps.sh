# Dry runs around read-only filesystems and binds.
disk a; mkdir -p /srv/{data,view,src,b,s}
mount -o loop /srv/a.img /srv/data; mount --bind /srv/data /srv/view; mount -o remount,ro /srv/data
catalog site.yaml <<E
- {type: mount, title: /srv/data, parameters: {ensure: mounted, device: /srv/a.img, fstype: ext4, options: loop}}
- {type: file, title: /srv/view/x, parameters: {content: x, require: 'Mount[/srv/data]'}}
E
predicts site.yaml
mount -t tmpfs -o nosuid,nodev t /srv/src
catalog two.yaml <<E
- {type: mount, title: /srv/b, parameters: {ensure: mounted, device: /srv/src, fstype: none, options: 'bind,ro'}}
E
predicts two.yaml; has_option /srv/b ro
catalog three.yaml <<E
- {type: mount, title: /srv/s, parameters: {ensure: mounted, device: /srv/s, fstype: none, options: 'bind,noexec'}}
- {type: file, title: /srv/s, parameters: {ensure: directory, mode: '1777'}}
E
predicts three.yaml; apply three.yaml
