# An overlay that was mounted by hand without a declared option fails until it is mounted anew.
mkdir -p /srv/{t,ov}; mount -t tmpfs t /srv/t; mkdir /srv/t/{l,u,w}
o=lowerdir=/srv/t/l,upperdir=/srv/t/u,workdir=/srv/t/w; mount -t overlay overlay -o $o /srv/ov
one() { catalog site.yaml <<<"- {type: mount, title: /srv/ov, parameters: {ensure: mounted, device: overlay, fstype: overlay, options: '$o,default_permissions', remounts: $1}}"; }
one true; succeeds site.yaml || echo failed; succeeds site.yaml || echo 'failed again'
one false; apply site.yaml; has_option /srv/ov default_permissions; apply site.yaml
