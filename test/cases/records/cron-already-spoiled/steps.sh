# A job that is in place, but that cron rejects, fails.
catalog one.yaml <<'E'
- {type: cron, title: good, parameters: {command: /bin/true, minute: 1}}
- {type: cron, title: odd, parameters: {command: /bin/false, minute: 2, environment: 'MAILTO="ops'}}
E
printf '%s\n' '# Puppet Name: good' '1 * * * * /bin/true' '# Puppet Name: odd' 'MAILTO="ops' '2 * * * * /bin/false' >/var/spool/cron/crontabs/root
crontab -n /var/spool/cron/crontabs/root >/dev/null 2>&1 || echo 'cron rejects the crontab'
apply one.yaml | grep -q 'exit [46]' && echo 'the run fails' || echo 'the run reports success'
