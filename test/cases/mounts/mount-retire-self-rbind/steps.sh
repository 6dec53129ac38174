# A directory that is bound onto itself with its submounts stays whole, and the hint unmounts it without losing them.
mkdir -p /srv/tree/inner; mount --make-rshared /; mount -t tmpfs inner /srv/tree/inner; echo kept >/srv/tree/inner/data
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/tree, parameters: { ensure: mounted, device: /srv/tree, fstype: none, options: rbind } }
YAML
sed 's/ensure: mounted/ensure: absent/' site.yaml >gone.yaml
state() { echo "$(grep -c ' /srv/tree ' /proc/self/mountinfo) mounted, $(cat /srv/tree/inner/data)"; }
apply site.yaml; state
apply gone.yaml; log 'hides|hint'; state; fstab
undo; said 'it hides the original of /srv/tree/inner'; state; $TOOL enable >/dev/null
mount --make-rslave /srv/tree && umount --lazy /srv/tree; state

echo '-- that hint would discard a mount which has no original'
mount --make-rprivate /; mount --rbind /srv/tree /srv/tree; mkdir /srv/tree/own; mount -t tmpfs own /srv/tree/own
apply gone.yaml; said '/srv/tree/own is mounted beneath'; said lazy
