# --logdest takes the output off the console, and --daemonize sends it to syslog.
small_site; pinned
stand_in logger <<<'cat >>/run/syslog'
served_catalog <<<'- { type: File, title: /srv/a, parameters: { content: a } }'
pull --logdest /run/logs/agent.log
echo "on the console: $(wc -l <"$LOG")"
stat -c %a /run/logs/agent.log
grep -o 'File.*' /run/logs/agent.log
rm /srv/a
pull --onetime --daemonize
await grep -q Applied /run/syslog
grep File /run/syslog
