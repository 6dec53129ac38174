# A busy rbind keeps its submounts. One with a mount of another's beneath it is not touched.
mkdir /srv/{tree,jail}; mount -t tmpfs tmpfs /srv/tree; mount --make-shared /srv/tree
mkdir /srv/tree/{a,own}; mount -t tmpfs a /srv/tree/a; mkdir /srv/tree/a/b; mount -t tmpfs b /srv/tree/a/b
echo '/srv/tree /srv/jail none rbind 0 0' >/etc/fstab; mount /srv/jail
catalog site.yaml <<<'- {type: mount, title: /srv/jail, parameters: {ensure: absent}}'
exec 7</srv/jail
apply site.yaml; mounted /srv/jail/a/b; mounted /srv/tree/a/b
exec 7<&-; mount -t tmpfs own /srv/jail/own
apply site.yaml; said '/srv/jail/own is mounted beneath'; umount /srv/jail/own
predicts site.yaml; mounted /srv/jail; mounted /srv/tree/a/b; fstab
