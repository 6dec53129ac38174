# Layers of live overlays: one that holds a managed file, one whose overlay has a bind on top; and an image that fstab lists.
mkdir -p /srv/{t,one,two}; mount -t tmpfs t /srv/t; mkdir -p /srv/t/{1,2}/{l,u,w}
mount -t overlay overlay -o lowerdir=/srv/t/1/l,upperdir=/srv/t/1/u,workdir=/srv/t/1/w /srv/one
mount -t overlay overlay -o lowerdir=/srv/t/2/l,upperdir=/srv/t/2/u,workdir=/srv/t/2/w /srv/two
echo base >/srv/t/1/l/base; echo precious >/srv/two/data
mkdir /srv/t/3; mount --bind /srv/t/3 /srv/two
echo image >/srv/t/backup.img; echo '/srv/t/backup.img /mnt ext4 loop,noauto 0 0' >/etc/fstab
catalog site.yaml <<E
- {type: file, title: /srv/t, parameters: {ensure: directory, recurse: true, purge: true, force: true}}
- {type: file, title: /srv/t/1/l/motd, parameters: {content: hi}}
E
apply site.yaml; show /srv/t/1/l/base /srv/t/2/u/data /srv/t/backup.img
