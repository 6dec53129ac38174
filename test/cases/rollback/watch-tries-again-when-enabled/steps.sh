# `agent enable` has a watcher try a rejected catalog again at once.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
watch_catalog site.yaml --rollback --check 'test -e /run/ready'
show /srv/a
touch /run/ready; $TOOL enable
await test -e /srv/a; await $TOOL status
end_watch; show /srv/a
