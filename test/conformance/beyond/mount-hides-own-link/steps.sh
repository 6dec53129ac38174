# A mount that would hide a link to its own mount point fails, whether the catalog or fstab names the link.
mkdir -p /srv/{a,b,c,d,e,old,new}; : >/etc/fstab
ln -s /srv/a /srv/a/self
ln -s . /srv/b/self; ln -s b/self /srv/outside
ln -s . /srv/c/self; echo 'tmpfs /srv/c/self tmpfs defaults 0 0' >>/etc/fstab
ln -s . /srv/old/self; mount --bind /srv/old /srv/d
catalog site.yaml <<E
- {type: mount, title: /srv/a/self, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/outside, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/c, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/d/self, parameters: {ensure: mounted, device: /srv/new, fstype: none, options: bind}}
E
apply site.yaml --noop; apply site.yaml; fstab
echo "links in view: $(echo /srv/?/self)"
# A bind of the mount point onto itself keeps the link in view.
ln -s . /srv/e/self
catalog bind.yaml <<E
- {type: mount, title: /srv/e/self, parameters: {ensure: mounted, device: /srv/e, fstype: none, options: bind}}
E
apply bind.yaml; apply bind.yaml
# So do a bind of a directory with the same link, and an overlay of the mount point.
mkdir -p /srv/{f,g,twin,layers}; mount -t tmpfs tmpfs /srv/layers; mkdir /srv/layers/{lower,upper,work}
ln -s . /srv/f/self; ln -s . /srv/twin/self
mount --bind /srv/layers/lower /srv/g; ln -s . /srv/g/self
catalog same.yaml <<E
- {type: mount, title: /srv/f/self, parameters: {ensure: mounted, device: /srv/twin, fstype: none, options: bind}}
- type: mount
  title: /srv/g/self
  parameters: {ensure: mounted, device: overlay, fstype: overlay, options: "lowerdir=/srv/g,upperdir=/srv/layers/upper,workdir=/srv/layers/work"}
E
apply same.yaml --noop; apply same.yaml; said 'holds the link'; apply same.yaml
# What a disk holds is not known beforehand.
mkdir /srv/h; ln -s . /srv/h/self
truncate -s 16M /srv/h.img; mkfs.ext4 -q -d /srv/twin /srv/h.img
catalog disk.yaml <<E
- {type: mount, title: /srv/h/self, parameters: {ensure: mounted, device: /srv/h.img, fstype: ext4, options: loop}}
E
apply disk.yaml; said 'holds the link /srv/h/self'; mounted /srv/h; apply disk.yaml
