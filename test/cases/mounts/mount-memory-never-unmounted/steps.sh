# A filesystem in memory that holds something is not unmounted for another device or type, nor by "remounts: false".
disk data; mkdir /srv/{one,two,three,empty}
mount -t tmpfs tmpfs /srv/one; mount -t ramfs ramfs /srv/two; mount -t tmpfs -o noexec tmpfs /srv/three; mount -t tmpfs tmpfs /srv/empty
echo kept | tee /srv/{one,two}/data >/srv/three/data
catalog site.yaml <<E
- {type: mount, title: /srv/one, parameters: {ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop}}
- {type: mount, title: /srv/two, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/three, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs, remounts: false}}
- {type: mount, title: /srv/empty, parameters: {ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop}}
E
predicts site.yaml; log ^Error; cat /srv/{one,two,three}/data; has_option /srv/three noexec; mounted /srv/empty; fstab
