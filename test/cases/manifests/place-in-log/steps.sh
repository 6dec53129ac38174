# A log and the status name the file and line of an error, as the console does.
without_facts
printf '%s\n' '' 'file { "/srv/x": ensure file }' >site.pp
apply site.pp --logdest /run/agent.log
grep -c 'site.pp:2: Syntax error' /run/agent.log
status; said 'site.pp:2: Syntax error'
