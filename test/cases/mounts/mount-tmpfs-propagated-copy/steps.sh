# The only "other mount" of a tmpfs is a propagated copy (shared mounts, as under systemd), which goes with it.
mkdir -p /srv/{a/cache,export}; disk new
mount --bind /srv/a /srv/a; mount --make-shared /srv/a; mount --bind /srv/a /srv/export
mount -t tmpfs tmpfs /srv/a/cache; echo precious >/srv/a/cache/data
catalog site.yaml <<<'- {type: mount, title: /srv/a/cache, parameters: {ensure: mounted, device: /srv/new.img, fstype: ext4, options: loop}}'
apply site.yaml; mounted /srv/a/cache; show /srv/export/cache/data
