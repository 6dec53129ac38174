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
