# What is declared as a tmpfs is a bind of another. An undo brings back those files, and not a new, empty tmpfs.
mkdir /srv/memory /srv/view; mount -t tmpfs old /srv/memory; echo kept >/srv/memory/file
mount --bind /srv/memory /srv/view
catalog site.yaml <<<'- { type: mount, title: /srv/view, parameters: { ensure: absent, device: tmpfs, fstype: tmpfs } }'
apply site.yaml; ls /srv/view
undo; cat /srv/view/file
