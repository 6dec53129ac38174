# A run whose log cannot be written does its work and fails, and each report that can be written says so.
catalog site.yaml <<<'- { type: file, title: /srv/a, parameters: { content: a } }'
$TOOL apply site.yaml --report /run/report.json >/dev/full 2>$LOG; echo "exit $?"; said 'no space left'
show /srv/a
jq -c '[.status, .exitCode]' /run/report.json /var/lib/catalog-agent/last_run_report.json
$TOOL apply site.yaml --report /run/report.json --summary /no/such/summary.yaml >$LOG 2>&1; echo "exit $?"
said 'but the run has failed'
jq -c '[.status, .exitCode]' /run/report.json /var/lib/catalog-agent/last_run_report.json
$TOOL apply site.yaml --quiet >/dev/full; echo "with nothing to print: exit $?"
for command in --version status history; do $TOOL $command >/dev/full 2>$LOG; echo "$command: exit $?"; done
