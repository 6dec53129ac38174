# A type may check and change the agent's own resources, ahead of their turn. It fails if Ruby is not told all of one.
stand_in app <<'END'
case $1 in
  status) test -e /run/app.up ;;
  start) touch /run/app.up; echo "start with $(cat /srv/conf)" >>/run/app.log ;;
  stop) rm /run/app.up; echo "stop with $(cat /srv/conf)" >>/run/app.log ;;
esac
END
printf old >/srv/conf; touch /run/app.up
site() {
  catalog site.yaml <<YAML
- { type: file, title: /srv/conf, parameters: { content: $1 } }
- type: service
  title: app
  parameters: { ensure: running, provider: base, start: /run/bin/app start, stop: /run/bin/app stop, status: /run/bin/app status }
- { type: pause, title: app, parameters: { service: app, ahead_of: "File[/srv/conf]" } }
YAML
}
site new; with_ruby site.yaml; cat /run/app.log
with_ruby site.yaml
site '!sensitive hidden'; with_ruby site.yaml; log ^Error | grep -o 'it looks.*'; show /srv/conf
