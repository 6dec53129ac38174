# A catalog that has the cause of an owed refresh, but not its resource, leaves it owed.
catalog a.yaml <<'E'
- {type: file, title: config, parameters: {path: /srv/a.conf, content: a, notify: "Exec[reload]"}}
- {type: exec, title: reload, parameters: {command: "/bin/sh -c 'test -e /srv/ok && touch /srv/a-reloaded'", refreshonly: true}}
E
catalog b.yaml <<'E'
- {type: file, title: config, parameters: {path: /srv/b.conf, content: b}}
E
$TOOL apply - <a.yaml >/dev/null 2>&1
echo "a: exit $?"
apply b.yaml
said 'was owed'
touch /srv/ok
$TOOL apply - <a.yaml >/dev/null 2>&1
echo "a: exit $?"
show /srv/a-reloaded
