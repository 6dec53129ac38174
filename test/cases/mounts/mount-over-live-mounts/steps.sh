# A new mount does not hide a tmpfs that holds something. It says what else it hides, and both can be retired in one run.
mkdir -p /srv/{full,outer}/inner; mount -t tmpfs tmpfs /srv/full/inner; mount -t tmpfs tmpfs /srv/outer/inner; echo kept >/srv/full/inner/data
catalog site.yaml <<<'- {type: mount, title: [/srv/full, /srv/outer, /srv/outer/inner], parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}'
predicts site.yaml; log '^(Error|Warning)'; cat /srv/full/inner/data
catalog gone.yaml <<<'- {type: mount, title: [/srv/outer, /srv/outer/inner], parameters: {ensure: absent}}'
apply gone.yaml; grep -c /srv/outer /proc/mounts
