# Neither a dry run nor a failure uses up a turn, and a refresh waits for the next one.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/conf, parameters: { content: "a", notify: "Exec[reload]" } }
- { type: exec, title: job, parameters: { command: /bin/ls /srv/ready, schedule: daily } }
- { type: exec, title: reload, parameters: { command: /bin/true, refreshonly: true, schedule: daily } }
YAML
apply site.yaml --noop; apply site.yaml
touch /srv/ready; echo b >/srv/conf
apply site.yaml; log
apply site.yaml --verbose; log 'not due'
sed -i -E "s/[0-9-]{10}T/$(date -ud '2 days ago' +%F)T/g" /var/lib/catalog-agent/schedules.json
apply site.yaml; log
echo '- { type: notify, title: a, parameters: { schedule: nightly } }' | catalog bad.yaml
apply bad.yaml; log ^Error
