# The report, Puppet's summary and the metrics; drift is marked, and a refused catalog is reported too.
state=/var/lib/catalog-agent; echo one >/srv/origin
write() { catalog site.yaml <<<"- { type: file, title: /srv/a, parameters: { content: $1 } }
- { type: file, title: /srv/b, parameters: { content: b } }
- { type: file, title: /srv/c, parameters: { source: /srv/origin } }"; }
$TOOL status; echo "status $?"
write one; apply site.yaml; apply site.yaml --quiet; wc -c <"$LOG"
write two; echo drift >/srv/b; sleep 0.05; echo two >/srv/origin
apply site.yaml --quiet --report /run/report.json --prometheus /run/agent.prom --summary /run/summary.yaml; log
cmp /run/report.json $state/last_run_report.json; cmp /run/summary.yaml $state/last_run_summary.yaml
jq -c '[.version, .status, .exitCode, .totals.corrective], .changes[1]' /run/report.json
sed -E '/^(time|version):/,/^[a-z]/s/: .*/: X/' /run/summary.yaml
grep -E '^puppet_(status|transaction|report_resources.*Changed)' /run/agent.prom | sed 's/,\?host="[^"]*"//'; stat -c %a /run/{agent.prom,report.json}
$TOOL status --max-age 1h >/dev/null; echo "status $?"; $TOOL status --max-age 0 >/dev/null; echo "status $?"
echo '{' >bad.json; apply bad.json --noop; $TOOL status --json | jq .healthy
apply bad.json; $TOOL status --json | jq -c '[.healthy, .lastRun.status]'; grep -E '^  fail(ed|ure):' $state/last_run_summary.yaml
