# SIGTERM lets the command in hand finish, and starts nothing more.
catalog site.yaml <<'YAML'
- { type: exec, title: slow, parameters: { command: "/bin/sh -c 'touch /run/began; until [ -e /run/go ]; do sleep 0.1; done; touch /srv/ended'" } }
- { type: file, title: /srv/after, parameters: { ensure: file } }
YAML
$TOOL watch site.yaml >"$LOG" 2>&1 & watcher=$!
await test -e /run/began; kill $watcher; sleep 0.5; touch /run/go; wait $watcher; echo "exit $?"
ls /srv; $TOOL status --json | jq -r .lastRun.status
