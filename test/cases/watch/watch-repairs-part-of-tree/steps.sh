# A repair looks only at what changed in a tree, unless the tree is a copy. A change through a hard link elsewhere shows which.
mkdir -p /srv/tree/a /srv/tree/b /srv/from; touch /srv/tree/{a,b}/f; echo a | tee /srv/from/x >/srv/from/y
ln /srv/tree/b/f /srv/other-name
catalog site.yaml <<'YAML'
- { type: file, title: /srv/tree, parameters: { ensure: directory, owner: root, recurse: true } }
- { type: file, title: /srv/copy, parameters: { ensure: directory, source: /srv/from, recurse: true } }
YAML
owned() { [[ $(stat -c %U "$1") == root ]]; }
watch_catalog site.yaml; sleep 0.5
chown nobody /srv/other-name /srv/tree/a/f; await owned /srv/tree/a/f; sleep 0.3; stat -c '%n %U' /srv/tree/b/f
chown nobody /srv/tree/b; await owned /srv/tree/b/f
echo b | tee /srv/from/x >/srv/from/y; echo drift >/srv/copy/x; await grep -qx b /srv/copy/x; await grep -qx b /srv/copy/y
end_watch
