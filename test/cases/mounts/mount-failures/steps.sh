# A busy mount keeps its line, nofail is no success, a failed swap puts the old mount back, and mount has a deadline.
disk one; mkdir /srv/{busy,data}; echo junk >/srv/junk.img
printf '%s\n' 'tmpfs /srv/busy tmpfs defaults 0 0' '/srv/one.img /srv/data ext4 loop 0 0' >/etc/fstab; mount -a
touch /srv/{busy,data}/precious; exec 9</srv/busy/precious
printf '#!/bin/sh\nexec sleep 777\n' >/sbin/mount.stuck; chmod +x /sbin/mount.stuck
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/busy, parameters: { ensure: absent } }
- { type: file, title: /srv/busy, parameters: { ensure: absent, force: true } }
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/junk.img } }
- { type: mount, title: /srv/usb, parameters: { ensure: mounted, device: /dev/no-such-disk, fstype: ext4, options: nofail } }
- { type: file, title: /srv/usb/backup, parameters: { content: x } }
- { type: mount, title: /srv/stuck, parameters: { ensure: mounted, device: x, fstype: stuck } }
YAML
apply site.yaml --probe-timeout 1; log '^[ESM]'; said busy; fstab; ls /srv/{busy,data}/precious; tree /srv/usb; pgrep -fc 'sleep 777'
