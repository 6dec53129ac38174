# With remounts: false, a mount that already has what is declared is not unmounted.
disk a; mkdir /srv/{m,src,f}
one() { catalog site.yaml <<<"- {type: mount, title: /srv/m, parameters: {ensure: mounted, device: /srv/a.img, fstype: ext4, remounts: false, options: '$1'}}"; }
mount -o loop,barrier=1,user_xattr,acl /srv/a.img /srv/m
one loop,barrier=1,user_xattr,acl; apply site.yaml; said '-> unmounted'
mount -o remount,noatime /srv/m
one loop,barrier=1,user_xattr,acl,noatime; apply site.yaml; said '-> unmounted'
