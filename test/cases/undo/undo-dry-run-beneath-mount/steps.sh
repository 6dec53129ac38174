# A dry undo does not fail for a bind's source that only its own unmount would bring to light.
mkdir -p /srv/{a/b,other}; echo data >/srv/a/b/f; mount --bind /srv/a/b /srv/a
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/a, parameters: { ensure: mounted, device: /srv/other, fstype: none, options: bind } }
YAML
apply site.yaml; undo --noop; undo; cat /srv/a/f
