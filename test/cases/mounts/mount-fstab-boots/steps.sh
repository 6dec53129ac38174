# Lines are put in an order that mount -a can follow, through a link too, even if others have to move for it.
mkdir -p /srv/{seed/www,store,images,www,layer}; echo kept >/srv/seed/www/index; ln -s data /srv/current
truncate -s 16M /srv/store/data.img; mkfs.ext4 -q -d /srv/seed /srv/store/data.img
cat >/etc/fstab <<E
/srv/current/www /srv/www none bind 0 0
tmpfs /srv/layer/inner tmpfs X-mount.mkdir 0 0
/srv/store /srv/images none bind 0 0
tmpfs /srv/layer tmpfs defaults 0 0
E
mount /srv/images
catalog site.yaml <<'E'
- {type: mount, title: /srv/data, parameters: {ensure: mounted, device: /srv/images/data.img, fstype: ext4, options: loop}}
- {type: mount, title: /srv/layer, parameters: {ensure: present, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: '/srv/my\040cache', parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs, options: 'x-name=a\040b'}}
E
predicts site.yaml; fstab; apply site.yaml
umount /srv/data /srv/images '/srv/my cache'; mount -a; verified; cat /srv/www/index; mounted /srv/layer/inner; mounted '/srv/my cache'
