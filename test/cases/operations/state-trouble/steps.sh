# A closed pipe and damaged state never stop a run. State that is newer, or on a full disk, fails the changes that need it.
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/a, /srv/b], parameters: { content: "new\n", notify: "Exec[reload]" } }
- { type: exec, title: reload, parameters: { command: /bin/echo reload >>/run/events, refreshonly: true } }
YAML
state=/var/lib/catalog-agent
$TOOL apply site.yaml 2>&1 | true; cat /srv/b /run/events; stat -c %a $state
echo '{"ver' >$state/state.json; echo old >/srv/a; apply site.yaml; log ^Warn
echo '{"version": 99}' >$state/state.json; echo old >/srv/a; apply site.yaml; log ^Warn; cat $state/state.json
mount -t tmpfs -o size=4k full $state; head -c 4k /dev/zero >$state/filler
echo old >/srv/a; apply site.yaml; log ^Warn; cat /srv/a; wc -l </run/events; find $state -type f -size +0
