# A line that waits for the next boot is written for a busy tmpfs too, but not for a disk that is missing or of another type.
disk good; truncate -s 1M /srv/blank.img
for name in busy missing blank other; do mkdir /srv/$name; mount -t tmpfs tmpfs /srv/$name; done
touch /srv/{missing,blank,other}/data
(cd /srv/busy && touch /run/entered && exec sleep 600) >/dev/null 2>&1 &
await test -e /run/entered
catalog site.yaml <<'E'
- {type: mount, title: /srv/busy, parameters: {ensure: mounted, device: /srv/good.img, fstype: ext4}}
- {type: mount, title: /srv/missing, parameters: {ensure: mounted, device: LABEL=nowhere, fstype: ext4}}
- {type: mount, title: /srv/blank, parameters: {ensure: mounted, device: /srv/blank.img, fstype: ext4}}
- {type: mount, title: /srv/other, parameters: {ensure: mounted, device: /srv/good.img, fstype: xfs}}
E
apply site.yaml; log ^Error; fstab
apply site.yaml; mounted /srv/busy
