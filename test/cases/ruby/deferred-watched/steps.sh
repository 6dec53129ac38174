# A watcher repairs with the value that a function gave in its turn, and a bad value never costs it the catalog.
printf '[main]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
catalog site.yaml <<'YAML'
- { type: file, title: /srv/token, parameters: { content: new } }
- { type: file, title: /srv/copy, parameters: { content: { __ptype: Deferred, name: file, arguments: [/srv/token] } } }
- { type: file, title: /srv/bad, parameters: { content: a, mode: { __ptype: Deferred, name: file, arguments: [/srv/token] } } }
YAML
watch_catalog site.yaml --ruby
echo drift >/srv/copy
await grep -q corrective "$LOG"
end_watch >/dev/null
show /srv/copy /srv/bad
