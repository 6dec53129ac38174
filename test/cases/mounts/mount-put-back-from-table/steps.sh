# A bind, an image at an offset and the top of a stack come back after a failed swap, though fstab knows none of them.
mkdir -p /srv/{seed,tree/sub,bound,offset,stacked}; echo kept | tee /srv/seed/data >/srv/tree/sub/data
truncate -s 16M /srv/{blank,part}.img; mkfs.ext4 -q -d /srv/seed /srv/part.img; cat /srv/{blank,part}.img >/srv/both.img
mount -o bind,ro /srv/tree/sub /srv/bound
mount -o offset=16777216,noexec /srv/both.img /srv/offset
mount -t tmpfs lower /srv/stacked; mount /srv/part.img /srv/stacked
catalog site.yaml <<<'- {type: mount, title: [/srv/bound, /srv/offset, /srv/stacked], parameters: {ensure: mounted, device: /srv/blank.img, fstype: ext4}}'
apply site.yaml; cat /srv/{bound,offset,stacked}/data
has_option /srv/bound ro; has_option /srv/offset noexec; mounted /srv/stacked; fstab
