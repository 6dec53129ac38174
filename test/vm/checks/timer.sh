# shellcheck shell=bash
# The shipped service and timer.
install -D /usr/share/doc/catalog-agent/examples/site.json /etc/catalog-agent/catalog.json
systemctl enable --quiet --now catalog-agent.timer
await bash -c 'journalctl -u catalog-agent | grep -q Finished'
journalctl -u catalog-agent -o cat >"$LOG"
check 'the timer runs the agent' 'success 1' "$(systemctl show -P Result catalog-agent) $(count '^Applied 4 resources')"
check 'the journal has plain lines' '1 0' "$(count '^User\[app\] ensure: absent -> present \(uid .*\)$') $(count $'\e|blob data')"
check 'its mounts are visible to the host' 'tmpfs app' "$(findmnt -N 1 -no FSTYPE /srv/cache) $(stat -c %U /srv/cache)"
check 'the next run is scheduled' waiting "$(systemctl show -P SubState catalog-agent.timer)"
systemctl disable --quiet --now catalog-agent.timer

catalog /etc/catalog-agent/failing.yaml <<'YAML'
- { type: exec, title: daemon, parameters: { command: /bin/sleep 8801 & } }
- { type: exec, title: /bin/false }
YAML
printf '%s\n' CATALOG=/etc/catalog-agent/failing.yaml 'AGENT_OPTIONS=--prometheus /run/agent.prom' >/etc/default/catalog-agent
systemctl start catalog-agent 2>/dev/null
check 'a failed run fails the unit' 'failed 4' "$(systemctl is-failed catalog-agent) $(systemctl show -P ExecMainStatus catalog-agent)"
check 'options reach it, and a daemon outlives it' '1 1' "$(grep -c 'state="failed".* 1$' /run/agent.prom) $(pgrep -fc '^/bin/sleep 8801')"

# The seconds past the half hour at which it is next due.
place() {
  systemctl restart catalog-agent-pull.timer
  echo $(($(date -d "$(systemctl show -P NextElapseUSecRealtime catalog-agent-pull.timer)" +%s) % 1800))
}
first=$(place)
check "the timer for pull keeps the host's place" "$first $first waiting" "$(place) $(place) $(systemctl show -P SubState catalog-agent-pull.timer)"
systemctl stop catalog-agent-pull.timer
echo 'PULL_OPTIONS=--server 127.0.0.1:1' >/etc/default/catalog-agent
systemctl start catalog-agent-pull 2>/dev/null
journalctl --sync
journalctl -u catalog-agent-pull -o cat >"$LOG"
check 'its service pulls, with its options' 'failed 1' "$(systemctl is-failed catalog-agent-pull) $(count '127.0.0.1:1: connection refused')"

catalog /etc/catalog-agent/leaving.yaml <<'YAML'
- { type: package, title: catalog-agent, parameters: { ensure: absent } }
- { type: file, title: /srv/afterwards, parameters: { content: done } }
YAML
echo CATALOG=/etc/catalog-agent/leaving.yaml >/etc/default/catalog-agent
systemctl enable --quiet --now catalog-agent.timer
systemctl start catalog-agent
check 'a run that removes the agent finishes, and the timer is gone' 'done inactive' \
  "$(cat /srv/afterwards) $(systemctl is-active catalog-agent.timer)"
install_agent
