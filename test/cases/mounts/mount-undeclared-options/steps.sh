# Options that are live but not declared: another spelling dropped, no line at all, drift by hand.
disk a; disk b; mkdir /srv/{a,b,c}
one() { catalog site.yaml <<<"- {type: mount, title: /srv/$1, parameters: {ensure: mounted, device: $2, fstype: $3, options: '$4'}}"; }
one a /srv/a.img ext4 loop,barrier=0; apply site.yaml
one a /srv/a.img ext4 loop; apply site.yaml; has_option /srv/a nobarrier
mount -o loop,nobarrier,commit=300 /srv/b.img /srv/b
one b /srv/b.img ext4 loop; apply site.yaml; has_option /srv/b nobarrier; has_option /srv/b commit=300
one c tmpfs tmpfs size=25%; apply site.yaml; mount -o remount,size=1m /srv/c; apply site.yaml; has_option /srv/c size=1024k
