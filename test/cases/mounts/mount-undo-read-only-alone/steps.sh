# An undo makes a mount read-only again, and leaves its filesystem writable as it was.
mkdir /srv/m; mount -t tmpfs tmpfs /srv/m; mount -o remount,bind,ro /srv/m; echo 'tmpfs /srv/m tmpfs defaults 0 0' >/etc/fstab
flags() { findmnt -rno VFS-OPTIONS,FS-OPTIONS -M /srv/m | sed -E 's/,[^ ]*//g'; }
catalog site.yaml <<<'- { type: mount, title: /srv/m, parameters: { ensure: mounted } }'
flags; apply site.yaml; flags; undo; flags
