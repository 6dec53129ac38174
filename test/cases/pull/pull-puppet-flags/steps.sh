# The flags that people, cron jobs and Choria give to `puppet agent` do what they say, or are refused.
small_site; pinned
IN=staging served_catalog <<<'- { type: File, title: /srv/a, parameters: { content: a } }'
start_server 8141
pull --onetime --no-daemonize --color=false --show_diff --verbose --splay --splaylimit 1 -E staging --masterport 8141 --job-id 7 --summarize --evaltrace
log '^(File|Changes:|Resources:| +Out of sync)' | sed -E 's/[0-9.]+ seconds/N seconds/'
jq -r .job_id $SITE/report.json
jq -r .server.address /var/lib/catalog-agent/last_run_report.json
reported
pull -E staging --no-report --splay 1 --prerun_command 'touch /srv/pre' --strict_variables --usecacheonfailure=false
reported
ls /srv
pull -E staging --report --color false --http_read_timeout=5m
reported
for flags in --graph --facts_terminus=yaml --runtimeout '--logdest relative' --daemonize --no-such-thing '--noop --disable'; do
  pull $flags
done
reported
