# Two catalogs each keep their own owed refresh, and one that is piped in gets its refresh the next time.
for name in web mail; do
  catalog $name.yaml <<END
  - { type: file, title: /srv/$name, parameters: { content: x, notify: "Exec[reload]" } }
  - { type: exec, title: reload, parameters: { command: /bin/ls /run/ready && echo $name >>/run/events, refreshonly: true } }
END
done
piped() { $TOOL apply - --detailed-exitcodes <$1 >/dev/null 2>&1; echo "piped $1: exit $?"; }
piped web.yaml; piped mail.yaml
$TOOL status --json | jq '.owed | length'
touch /run/ready
piped mail.yaml; xargs </run/events
piped web.yaml; piped web.yaml; xargs </run/events
