# Options come and go by remount, and the data stays. A bind keeps the flags it inherited.
mount_as() { catalog site.yaml <<<"- { type: mount, title: /srv/$1, parameters: { ensure: mounted, device: $2, fstype: $3, options: '$4', ${5:-} } }"; }
step() { apply site.yaml; log remount; findmnt -no VFS-OPTIONS "/srv/$1"; apply site.yaml; }
mount_as t tmpfs tmpfs size=1m,noatime,noexec; step t; touch /srv/t/data
mount_as t tmpfs tmpfs size=2m,nosuid; step t
mount -o remount,ro,size=8m /srv/t; step t
mount_as t none tmpfs size=2048k,nosuid,nofail,x-note=1; step t; ls /srv/t
mount_as v /srv/t none bind; step v
mount_as v /srv/t none bind,ro; step v
mount_as v /srv/t none bind,noexec; step v; has_option /srv/t noexec
mount -t tmpfs intruder /srv/v; apply site.yaml; ls /srv/v; umount /srv/v
mount_as t none tmpfs size=3m 'remounts: false'; apply site.yaml; log 'ensure|remount'; ls /srv/t
