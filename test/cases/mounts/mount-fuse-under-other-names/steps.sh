# A FUSE mount settles under whatever name it shows, if its daemon or the agent's own mount tells what it is.
# bindfs shows its source, unless that has a space in it.
mkdir -p /srv/{'a 1','b 1',c/data,right,wrong,unknown}
bindfs -o fsname=pool '/srv/a 1' /srv/right; bindfs -o fsname=pool '/srv/b 1' /srv/wrong; (cd /srv && bindfs -o fsname=pool 'a 1' unknown)
printf '#!/bin/sh\nexec bindfs "$1/data" "$2"\n' >/sbin/mount.fuse.inner; chmod +x /sbin/mount.fuse.inner
one() { catalog "$1.yaml" <<<"- { type: mount, title: /srv/$1, parameters: { ensure: ${4:-mounted}, device: $2, fstype: $3 } }"; apply "$1.yaml"; }
one right '/srv/a 1' fuse.bindfs; apply right.yaml
one helped /srv/c fuse.inner; apply helped.yaml
one wrong '/srv/a 1' fuse.bindfs; said '/srv/b 1 is mounted on /srv/wrong, not /srv/a 1'
one unknown '/srv/a 1' fuse.bindfs; said 'cannot tell whether'
one unknown '/srv/a 1' fuse.bindfs present; one unknown '/srv/a 1' fuse.bindfs
