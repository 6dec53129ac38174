# Missing copies are named before anything changes, commands are listed, and no secret shows.
echo old | tee /srv/{unkept,pruned,conf,neighbour} >/dev/null; echo 'password = hunter22' >/srv/secret
catalog site.yaml <<'YAML'
- { type: file, title: /srv/unkept, parameters: { content: "new\n", backup: false } }
- { type: file, title: /srv/pruned, parameters: { content: "newer\n" } }
- { type: file, title: /srv/conf, parameters: { content: "new\n", notify: "Exec[reload]" } }
- { type: file, title: /srv/secret, parameters: { content: { __ptype: Sensitive, __pvalue: swordfish } } }
- { type: file, title: /srv/neighbour, parameters: { content: "it is swordfish\n" } }
- { type: exec, title: reload, parameters: { command: /bin/true, refreshonly: true } }
- { type: exec, title: migrate, parameters: { command: /bin/true } }
YAML
apply site.yaml
grep -l '"path":"/srv/pruned"' /var/lib/catalog-agent/backups/* | xargs rm
undo --noop; grep -c 'hunter22\|swordfish' "$LOG"; $TOOL history 1 | grep -c 'hunter22\|swordfish'
undo; log ''; show /srv/{unkept,pruned,conf,secret}
