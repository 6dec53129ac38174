# shellcheck shell=bash
# node_exporter's package makes this directory.
mkdir -p /var/lib/prometheus/node-exporter
hostname web01
# The guide edits this file.
rm -f /etc/motd

afterwards() {
  local metrics=/var/lib/prometheus/node-exporter/agent.prom series
  setpriv --reuid=nobody test -r $metrics || echo 'node_exporter cannot read the metrics'
  # Each series that an alert rule names is one that the agent writes.
  for series in $(grep 'expr:' "$ROOT/docs/guides/monitoring.md" | tr -d ' ' | grep -oE 'puppet_\w+(\{[^}]*)?' || echo alert); do
    tr -d ' ' <$metrics | grep -qF "$series" || echo "there is no $series"
  done
}
