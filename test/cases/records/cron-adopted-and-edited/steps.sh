# An adopted job takes its name from a new title, and is never there twice.
printf '0 1 * * * /bin/one\n0 2 * * * /bin/two\n0 3 * * * /bin/three\n' >/var/spool/cron/crontabs/root
jobs() { grep -v '^#' /var/spool/cron/crontabs/root; }
$TOOL resource cron >adopted.json; apply adopted.json
edit() { jq "$1" adopted.json >new.json; mv new.json adopted.json; }
edit '.resources[0].parameters.hour = "5"'; apply adopted.json; said 'a title of your own'
edit '.resources[0].parameters.hour = "1" | .resources[0].title = "one"'; apply adopted.json; said 'has left'
edit '.resources[0].parameters.hour = "5"'; apply adopted.json; jobs
edit 'del(.resources[1])'; apply adopted.json; said 'Cron[root line 2] has left'
echo '{"classes": [], "resources": [{"type": "Cron", "title": "two", "parameters": {"command": "/bin/two", "minute": 0, "hour": 2}}]}' >puppet.json
apply puppet.json
