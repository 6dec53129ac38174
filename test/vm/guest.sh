#!/usr/bin/env bash
# Runs inside the guest at each boot: the checks, a reboot, and the checks that need one.
# shellcheck source=/dev/null
cd /opt/checks || exit
export HOME=/root LC_ALL=C.UTF-8
results=/var/lib/check-results
LOG=/run/last.log

# check NAME EXPECTED ACTUAL
check() {
  if [[ $2 == "$3" ]]; then
    echo "ok   $1" | tee -a $results
  else
    echo "FAIL $1" | tee -a $results
    printf '  expected: %s\n  actual:   %s\n' "$2" "$3"
    sed 's/^/  | /' $LOG
  fi
}

# apply CATALOG [FLAG...]: prints the exit code, and leaves the output in $LOG.
apply() {
  timeout -s KILL 300 agent apply "$@" --detailed-exitcodes >$LOG 2>&1
  echo $?
}

catalog() { { echo 'resources:'; cat; } >"$1"; }
count() { grep -ciE -- "$1" $LOG; }
options() { findmnt -no OPTIONS -M "$1" | tail -n 1 | tr , '\n' | grep -xE "$2" | xargs; }

# share NAME [EXPORT-OPTIONS]
share() {
  mkdir -p "/export/$1"
  echo "/export/$1 127.0.0.1(rw,no_subtree_check,${2:-no_root_squash})" >>/etc/exports
}

# await COMMAND...: for at most two minutes.
await() {
  local _
  for _ in {1..120}; do
    "$@" >/dev/null 2>&1 && return
    sleep 1
  done
}

# new_key NAME: prints the public half.
new_key() { rm -f "/root/key-$1" && ssh-keygen -q -t ed25519 -N '' -f "/root/key-$1" && cut -d' ' -f2 "/root/key-$1.pub"; }

login() {
  ssh -F none -o BatchMode=yes -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null \
    -o KexAlgorithms=curve25519-sha256 -i "/root/key-$2" "$1@127.0.0.1" true 2>/dev/null && echo accepted || echo refused
}

read -ra chosen <only
wanted() { ((${#chosen[@]} == 0)) || [[ " ${chosen[*]} " == *" $1 "* ]]; }

install_agent() {
  touch $results
  dpkg --install catalog-agent_*.deb >$LOG 2>&1
  check 'the package installs without Node, and starts nothing' '0 inactive disabled' \
    "$? $(command -v node)$(systemctl is-active catalog-agent.timer) $(systemctl is-enabled catalog-agent.timer)"
}

if grep -q security=selinux /proc/cmdline; then
  install_agent
  . ./selinux.sh
elif [[ ! -e $results ]]; then
  install_agent
  echo '127.0.0.1 nas.example.test' >>/etc/hosts
  # A restarted server would otherwise keep NFSv4 clients waiting for 90 s.
  printf '[nfsd]\ngrace-time=10\nlease-time=10\n' >/etc/nfs.conf.d/quick.conf
  systemctl restart nfs-server
  for name in shares squash outage stall btrfs sysctl services watcher timer socket fleet; do
    if wanted $name; then . ./$name.sh; fi
  done
  if [[ ${chosen[*]} == bench ]]; then . ./bench.sh; fi
  if wanted rollback; then . ./rollback.sh && nginx_checks && firewall_checks; fi
  if wanted boot; then . ./boot.sh && before_reboot; fi
  if wanted tmp; then . ./tmp.sh && tmp_before_reboot; fi
  if wanted rollback; then cut_off_before_reboot; fi
  if wanted boot || wanted rollback || wanted tmp; then
    systemctl reboot
    exit
  fi
else
  if wanted rollback; then . ./rollback.sh && reachable_after_reboot; fi
  if wanted boot; then . ./boot.sh && after_reboot; fi
  if wanted tmp; then . ./tmp.sh && tmp_after_reboot; fi
fi
echo "$(grep -c ^ok $results) passed, $(grep -c ^FAIL $results) failed"
systemctl poweroff --force --force 2>/dev/null
