# A run that is killed leaves no report, and 'status' does not vouch for the one before. The next whole run settles that.
catalog site.yaml <<<'- { type: exec, title: crash, parameters: { command: "/bin/kill -KILL $PPID", onlyif: /usr/bin/test -e /run/crash } }'
verdict() { $TOOL status >$LOG && echo 'status: fine' || echo 'status: not fine'; }
apply site.yaml; verdict
touch /run/crash; { $TOOL apply site.yaml; } >/dev/null 2>&1
verdict; said 'was killed'
rm /run/crash; apply site.yaml --noop; verdict
apply site.yaml; verdict
