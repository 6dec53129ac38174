# A mount that hides a link to its own mount point fails, and no later run mounts it where its name leads then.
mkdir -p /srv/{a,b,c,d,old,new,other}; : >/etc/fstab
ln -s /srv/a /srv/a/self
ln -s . /srv/b/self; ln -s b/self /srv/outside
ln -s . /srv/c/self; disk c
ln -s . /srv/old/self; mount --bind /srv/old /srv/d; ln -s /srv/other /srv/new/self
echo '/srv/old /srv/d/self none bind 0 0' >>/etc/fstab
catalog site.yaml <<E
- {type: mount, title: /srv/a/self, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/outside, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/d/self, parameters: {ensure: mounted, device: /srv/new, fstype: none, options: bind}}
- {type: mount, title: /srv/c/self, parameters: {ensure: mounted, device: /srv/c.img, fstype: ext4, options: loop}}
E
hidden() { echo "hidden: $(grep -o 'by which [^ ]*' "$LOG" | cut -d' ' -f3 | sort -u | xargs)"; }
apply site.yaml; hidden
apply site.yaml; hidden
for each in /srv/{a,b,c,d}/self /srv/other; do mounted $each; done
# Once it is unmounted, the name counts again.
umount /srv/a; mkdir /srv/moved; ln -sfn /srv/moved /srv/a/self
catalog moved.yaml <<E
- {type: mount, title: /srv/a/self, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
E
apply moved.yaml; mounted /srv/moved
# The old name can be retired, and can be used beneath the real one.
mkdir /srv/c/self
catalog repaired.yaml <<E
- {type: mount, title: /srv/outside, parameters: {ensure: absent}}
- {type: mount, title: /srv/b, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/c, parameters: {ensure: mounted, device: /srv/c.img, fstype: ext4, options: loop}}
- {type: mount, title: /srv/c/self, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
E
apply repaired.yaml; mounted /srv/c/self; echo "old lines: $(grep -c /srv/outside /etc/fstab)"
# The name may be in fstab alone.
mkdir /srv/e; ln -s . /srv/e/self; echo 'tmpfs /srv/e/self tmpfs defaults 0 0' >>/etc/fstab
catalog line.yaml <<E
- {type: mount, title: /srv/e, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
E
apply line.yaml --noop; hidden; apply line.yaml; hidden

# All is well where the new filesystem holds the link, or the run makes it.
mkdir -p /srv/{f,g,h,i,j,k,twin,empty,layers}; mount -t tmpfs tmpfs /srv/layers; mkdir /srv/layers/{lower,upper,work}
mount --bind /srv/layers/lower /srv/g
for each in f g h i j k twin; do ln -s . /srv/$each/self; done
truncate -s 16M /srv/h.img; mkfs.ext4 -q -d /srv/twin /srv/h.img
catalog kept.yaml <<E
- {type: mount, title: /srv/f/self, parameters: {ensure: mounted, device: /srv/f, fstype: none, options: bind}}
- type: mount
  title: /srv/g/self
  parameters: {ensure: mounted, device: overlay, fstype: overlay, options: "lowerdir=/srv/g,upperdir=/srv/layers/upper,workdir=/srv/layers/work"}
- {type: mount, title: /srv/h/self, parameters: {ensure: mounted, device: /srv/h.img, fstype: ext4, options: loop}}
- {type: mount, title: /srv/i/self, parameters: {ensure: mounted, device: /srv/empty, fstype: none, options: bind}}
- {type: file, title: /srv/empty/self, parameters: {ensure: link, target: /srv/i}}
- {type: mount, title: /srv/j/self, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
- {type: exec, title: /bin/ln -s . /srv/j/self, parameters: {creates: /srv/j/self, require: "Mount[/srv/j/self]"}}
- {type: exec, title: /bin/cp -a /srv/twin /srv/copy, parameters: {creates: /srv/copy, before: "Mount[/srv/k/self]"}}
- {type: mount, title: /srv/k/self, parameters: {ensure: mounted, device: /srv/copy, fstype: none, options: bind}}
E
apply kept.yaml --noop; apply kept.yaml; apply kept.yaml
