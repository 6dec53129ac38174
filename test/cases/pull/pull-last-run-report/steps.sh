# last_run_report.yaml tells of the last run, and loads as Choria loads it, whatever the titles hold.
small_site; pinned
report=/var/cache/puppet/state/last_run_report.yaml
served_catalog <<END
- { type: Exec, title: "no: #\u0085 é $(printf 'x%.0s' {1..1100})", parameters: { command: /bin/false } }
- { type: Notify, title: "yes" }
END
pull
head -1 $report
grep '^status:' $report
stat -c %a $report
ruby -rpuppet -e 'report = YAML.safe_load_file(ARGV[0], permitted_classes: [Puppet::Transaction::Report, Puppet::Util::Log, Symbol, Time])
  puts report.host, report.logs.last.level.inspect, report.logs.last.time.class, report.metrics["resources"]["failed"]
  puts report.resource_statuses["Notify[yes]"].title.inspect
  puts YAML.safe_load(File.read(ARGV[0]).sub(/ !ruby.*/, "")) == JSON.parse(File.read(ARGV[1]))' $report $SITE/report.json 2>&1
served_catalog <<<'[]'
pull --no-report
grep '^status:' $report
