# shellcheck shell=bash
# Changes that take themselves back, with real systemd, nftables, nginx and SSH sessions.
firewall() {
  catalog /root/firewall.yaml <<YAML
- type: file
  title: /etc/nftables.conf
  parameters: { content: "flush ruleset\ntable inet filter { chain input { type filter hook input priority 0; $1; }; }\n", notify: "Service[nftables]" }
- { type: service, title: nftables, parameters: { ensure: running, enable: true } }
YAML
}

# over_ssh COMMAND: in a session with a terminal, which ends once the server has been silent for ten seconds.
over_ssh() {
  ssh -F none -tt -o BatchMode=yes -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null \
    -o KexAlgorithms=curve25519-sha256 -o ConnectTimeout=10 -o ServerAliveInterval=5 -o ServerAliveCountMax=2 \
    -i /root/key-admin root@127.0.0.1 "$1" >"$LOG" 2>&1 </dev/null
}

reachable() { over_ssh true && echo reachable || echo 'cut off'; }
is_settled() { [[ ! -e /var/lib/catalog-agent/pending.json ]] && ! pgrep -f await-confirmation; }
timers() { find /etc/systemd/system /run/systemd/system -name 'catalog-agent-confirm-*' | wc -l; }
rejected() { agent status --json | tr -d ' ",' | sed -n '/^rejected/,$ { s/^cause://p; s/^isComplete://p; /^lastRun/q; }' | xargs; }
page() { (exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET / HTTP/1.0\r\n\r\n' >&3 && tail -n 1 <&3) 2>/dev/null || echo down; }

# site SERVER-LINES [FILE-PARAMETERS] [SERVICE-PARAMETERS]
site() {
  catalog nginx.yaml <<YAML
- { type: file, title: /etc/nginx/conf.d/site.conf, parameters: { content: "server { listen 8080; $1 }\n", notify: "Service[nginx]" ${2:+, $2} } }
- { type: service, title: nginx, parameters: { ensure: running ${3:+, $3} } }
- { type: check, title: site, parameters: { url: "http://127.0.0.1:8080/", tries: 3 } }
YAML
}

nginx_checks() {
  site 'return 200 one;'
  check 'nginx serves the first config' '2 one' "$(apply nginx.yaml --rollback) $(page)"
  local master
  master=$(systemctl show -P MainPID nginx)
  site 'return 200 two' 'validate_cmd: /usr/sbin/nginx -t'
  check 'nginx -t keeps a broken fragment out of service' "4 one $master 1" \
    "$(apply nginx.yaml) $(page) $(systemctl show -P MainPID nginx) $(grep -c one /etc/nginx/conf.d/site.conf)"
  site 'return 200 two'
  check 'a rollback brings back an nginx that its config has stopped' '6 one active' \
    "$(apply nginx.yaml --rollback) $(page) $(systemctl is-active nginx)"
  check 'that catalog is then refused' '1 failed true' "$(apply nginx.yaml --rollback) $(rejected)"
  site 'return 503 three;' '' 'on_refresh: reload'
  master=$(systemctl show -P MainPID nginx)
  check 'a failed check takes a reload back, with no restart' "6 one $master" \
    "$(apply nginx.yaml --rollback) $(page) $(systemctl show -P MainPID nginx)"
  site 'return 200 four'
  check 'agent undo starts nginx again' '6 down 0 one' \
    "$(apply nginx.yaml) $(page) $(agent undo >"$LOG" 2>&1; echo $?) $(page)"
  agent enable >/dev/null
}

firewall_checks() {
  install -d -m 700 /root/.ssh
  echo "ssh-ed25519 $(new_key admin)" >>/root/.ssh/authorized_keys
  firewall 'tcp dport 23 drop'
  over_ssh 'agent apply /root/firewall.yaml --confirm 2m'
  check 'a run waits for its confirmation, on a timer' '3 1' "$(timers) $(systemctl list-timers | grep -c catalog-agent-confirm)"
  over_ssh 'agent confirm'
  check 'a confirmed run stays, and its units go' '0 1 0' "$? $(nft list ruleset | grep -c 'dport 23') $(timers)"
  firewall 'tcp dport 22 drop'
  over_ssh 'agent apply /root/firewall.yaml --confirm 45s; sleep 600'
  check 'a rule cuts its own session off' '255 cut off' "$? $(reachable)"
  await is_settled
  check 'and is taken back by itself' 'reachable 1 unconfirmed true 0' \
    "$(reachable) $(nft list ruleset | grep -c 'dport 23') $(rejected) $(timers)"
}

cut_off_before_reboot() {
  firewall 'tcp dport { 22, 23 } drop'
  over_ssh 'agent apply /root/firewall.yaml --confirm 60s; sleep 600'
  check 'a rule has cut the session off when the guest reboots' '255 1' "$? $(grep -c 22 /etc/nftables.conf)"
}

reachable_after_reboot() {
  await is_settled
  check 'after the reboot, it is taken back by itself' 'reachable 0 unconfirmed true 0' \
    "$(reachable) $(grep -c 22 /etc/nftables.conf) $(rejected) $(timers)"
  journalctl --sync
  journalctl -b -t catalog-agent -o cat >"$LOG"
  check 'by the unit at boot' 1 "$(count '^Rolling back')"
  agent enable >/dev/null
}
