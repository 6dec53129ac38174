# A quoted setting that cron would cut short fails its job.
long=$(head -c 1200 /dev/zero | tr '\0' x)
catalog one.yaml <<E
- {type: cron, title: good, parameters: {command: /bin/true, minute: 1}}
- {type: cron, title: odd, parameters: {command: /bin/false, minute: 2, environment: 'TOKEN="$long"'}}
E
apply one.yaml
crontab -n /var/spool/cron/crontabs/root >/dev/null 2>&1 && echo 'cron accepts it' || echo 'cron rejects it'
