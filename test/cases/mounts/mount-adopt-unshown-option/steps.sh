# Mounted by hand with exactly the declared options, of which one is a default that the kernel does not show.
mkdir -p /srv/{t,ov,ram}; mount -t tmpfs t /srv/t; mkdir /srv/t/{l,u,w}
o=lowerdir=/srv/t/l,upperdir=/srv/t/u,workdir=/srv/t/w,index=off
mount -t overlay overlay -o $o /srv/ov; mount -t ramfs ramfs -o size=64m /srv/ram
catalog site.yaml <<E
- {type: mount, title: /srv/ov, parameters: {ensure: mounted, device: overlay, fstype: overlay, options: '$o'}}
- {type: mount, title: /srv/ram, parameters: {ensure: mounted, device: ramfs, fstype: ramfs, options: size=64m}}
E
apply site.yaml; apply site.yaml
