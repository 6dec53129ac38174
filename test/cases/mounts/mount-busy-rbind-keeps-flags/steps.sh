# A busy rbind that cannot be retired keeps the flags of its submounts, and still receives from its source.
mkdir -p /srv/{src,view}; mount -t tmpfs t /srv/src; mount --make-shared /srv/src; mkdir /srv/src/sub; mount -t tmpfs t /srv/src/sub
mkdir /srv/src/sub/deep
echo '/srv/src /srv/view none rbind 0 0' >/etc/fstab; mount /srv/view; mount -o remount,bind,ro,noexec /srv/view/sub
exec 7</srv/view
catalog site.yaml <<<'- {type: mount, title: /srv/view, parameters: {ensure: absent}}'
apply site.yaml >/dev/null; findmnt -no PROPAGATION -M /srv/view; has_option /srv/view/sub ro; has_option /srv/view/sub noexec
