# SIGTERM stops the command, is reported, and frees the lock. The refresh it cut short is still owed.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/conf, parameters: { content: x, notify: "Exec[reload]" } }
- { type: exec, title: reload, parameters: { command: /bin/echo reload >>/run/events; test -e /run/quick || exec sleep 777, refreshonly: true } }
- { type: file, title: /srv/later, parameters: { content: x } }
YAML
$TOOL apply site.yaml >"$LOG" 2>&1 & agent=$!
await pgrep -f '^sleep 777'
kill -STOP $agent; touch -d '-1 day' /run/catalog-agent/run.lock
LOG=/run/second.log apply site.yaml --wait-for-lock 0.3; grep -c "in progress: PID $agent, started" /run/second.log
kill -TERM $agent; kill -CONT $agent; wait $agent; echo "exit $?"; log
pgrep -fc 'sleep 777'; ls /run/catalog-agent; show /srv/later
$TOOL status | grep -oE '^Last run: \w+|^Refresh owed: [^ ]+ for [^ ]+'
touch /run/quick; for _ in 1 2 3 4; do $TOOL apply site.yaml --wait-for-lock 60 >/dev/null 2>&1 & done; wait
cat /run/events; $TOOL status >/dev/null; echo "status $?"
