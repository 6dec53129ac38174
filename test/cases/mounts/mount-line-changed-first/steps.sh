# The line got its new source or options while the old FUSE mount stayed.
mkdir /srv/{a,b,m}; echo a >/srv/a/name; echo b >/srv/b/name
one() { catalog site.yaml <<<"- {type: mount, title: /srv/m, parameters: {ensure: $1, device: /srv/$2, fstype: fuse.bindfs}}"; }
one mounted a; apply site.yaml
one present b; apply site.yaml
one mounted b; apply site.yaml; cat /srv/m/name
