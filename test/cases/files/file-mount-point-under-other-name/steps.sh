# The kernel will not remove a directory on which something is mounted through a bind, so it stays with what it holds.
mkdir -p /srv/{twice/inner,twice-view,purged/inner,purged-view,later/inner,later-view,free/inner,free-view}
touch /srv/{twice,purged,later,free}/{stale,inner/kept}
for _ in 1 2; do mount --bind /srv/twice/inner /srv/twice-view; done
for name in purged later free; do mount --bind /srv/$name /srv/$name-view; mount --make-private /srv/$name-view; done
mount -t tmpfs tmpfs /srv/purged-view/inner
catalog site.yaml <<'YAML'
- { type: file, title: /srv/twice, parameters: { ensure: absent, force: true } }
- { type: file, title: /srv/purged, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: mount, title: /srv/later-view/inner, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: file, title: [/srv/later/inner, /srv/free/inner], parameters: { ensure: absent, force: true } }
YAML
predicts site.yaml; log 'will not' | sed -E 's/.*will not/will not/'
find /srv/{twice,purged,later,free} -type f | sort
