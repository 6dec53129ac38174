# A mount that goes is unmounted before its directory is removed or purged under the name that a bind gives it.
for name in removed purged; do
  mkdir -p /srv/$name/inner /srv/$name-view
  mount --bind /srv/$name /srv/$name-view; mount --make-private /srv/$name-view
  mount -t tmpfs tmpfs /srv/$name-view/inner
done
catalog site.yaml <<'YAML'
- { type: file, title: /srv/removed/inner, parameters: { ensure: absent, force: true } }
- { type: file, title: /srv/purged, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: mount, title: [/srv/removed-view/inner, /srv/purged-view/inner], parameters: { ensure: absent } }
YAML
predicts site.yaml
find /srv/{removed,purged} | sort
