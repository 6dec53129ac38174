# shellcheck shell=bash
# The service provider against the real systemd, and sshd's config changed along with its keys.
unit() { printf '[Service]\\nExecStart=/bin/sleep %s\\n[Install]\\nWantedBy=multi-user.target\\n' "$1"; }
demo() {
  catalog demo.yaml <<YAML
- { type: service, title: demo, parameters: { $1 } }
- { type: file, title: /lib/systemd/system/demo.service, parameters: { content: "$(unit "$2")", notify: "Service[demo]" } }
YAML
}
state() { echo "$(systemctl is-active demo) $(systemctl is-enabled demo) $(pgrep -af '^/bin/sleep 77' | cut -d' ' -f3)"; }

demo 'ensure: running, enable: true' 7701
check 'a dry run of a new unit fails on nothing' 2 "$(apply demo.yaml --noop)"
check 'a unit is enabled and started, and not restarted too' '2 0 active enabled 7701' "$(apply demo.yaml) $(count restart) $(state)"
check 'a second run leaves it be' 0 "$(apply demo.yaml)"
demo 'ensure: running, enable: true' 7702
check 'a changed unit is reloaded and restarted' '2 active enabled 7702' "$(apply demo.yaml) $(state)"
demo 'ensure: stopped, enable: mask' 7702
check 'it is stopped and masked' '2 inactive masked  0' "$(apply demo.yaml) $(state) $(apply demo.yaml)"
demo 'ensure: running, enable: false' 7702
check 'it is unmasked to be started' '2 active disabled 7702 0' "$(apply demo.yaml) $(state) $(apply demo.yaml)"

systemctl -q mask --runtime demo
demo 'enable: true' 7702
check 'a mask that holds until reboot is lifted' '2 active enabled 7702 0' "$(apply demo.yaml) $(state) $(apply demo.yaml)"
ln -s demo.service /lib/systemd/system/other-name.service
systemctl daemon-reload
catalog alias.yaml <<<'- { type: service, title: other-name, parameters: { enable: false } }'
check 'an alias disables its unit' '2 active disabled 7702 0' "$(apply alias.yaml) $(state) $(apply alias.yaml)"
printf '%s\n' '[Service]' Type=oneshot 'ExecStart=/bin/sh -c "seq 25; echo port is taken; sleep 2; exit 1"' >/lib/systemd/system/failing.service
catalog failing.yaml <<<'- { type: service, title: failing, parameters: { ensure: running } }'
check 'a unit that fails shows its journal' '4 1' "$(apply failing.yaml) $(count ': port is taken')"
systemctl reset-failed failing

# lines NAME LINE...: writes a unit file.
lines() { printf '%s\n' "${@:2}" >"/lib/systemd/system/$1"; }
service() { catalog one.yaml <<<"- { type: service, title: $1, parameters: { $2 } }"; }
links() { find /etc/systemd/system -type l -name "$1" -printf '%P\n' | sort | xargs; }
lines dying.service '[Service]' 'ExecStartPre=/bin/sh -c "echo start >>/run/dying"' ExecStart=/bin/false
lines looping.service '[Unit]' StartLimitIntervalSec=0 '[Service]' ExecStart=/bin/false Restart=always RestartSec=600
lines skipped.service '[Unit]' ConditionPathExists=/nowhere '[Service]' 'ExecStart=/bin/sleep infinity'
lines skipped-setup.service '[Unit]' ConditionPathExists=/nowhere '[Service]' Type=oneshot RemainAfterExit=yes ExecStart=/bin/true
lines job.service '[Service]' Type=oneshot 'ExecStart=/bin/sh -c "echo ran >>/run/job"'
lines boots.service '[Service]' ExecStart=/bin/true '[Install]' Also=boots.socket
lines boots.socket '[Socket]' ListenDatagram=127.0.0.1:6969 '[Install]' WantedBy=sockets.target
lines helper.service '[Service]' ExecStart=/bin/true
lines worker.service '[Unit]' Wants=helper.service '[Service]' 'ExecStart=/bin/sleep infinity' '[Install]' WantedBy=multi-user.target
systemctl -q enable worker
catalog dead.yaml <<'YAML'
- { type: service, title: [job, dying, looping, skipped, skipped-setup], parameters: { ensure: running } }
- { type: file, title: /srv/in-rotation, parameters: { ensure: file, require: "Service[dying]" } }
YAML
check 'units that die or are skipped fail, and a oneshot unit does not' '6 dying looping skipped skipped-setup' \
  "$(apply dead.yaml) $(sed -nE 's/^Error.*Service\[(.*)\]: .*/\1/p' "$LOG" | xargs)"
check 'each was started once, and what requires a dead one is skipped' 'ran start 1 1' \
  "$(cat /run/job /run/dying | xargs) $(count '^Skipped: File') $(count 'systemd restarts it')"
service looping 'ensure: stopped'
check 'a unit that waits to be restarted is stopped' 'activating 2 1 0' \
  "$(systemctl is-active looping) $(apply one.yaml) $(systemctl is-active looping | grep -cxE 'inactive|failed') $(apply one.yaml)"
systemctl reset-failed
service boots 'enable: true'
check 'an indirect unit enables its socket' '2 enabled 0' "$(apply one.yaml) $(systemctl is-enabled boots.socket) $(apply one.yaml)"
service boots 'enable: false'
check 'and disables it' '2 disabled' "$(apply one.yaml) $(systemctl is-enabled boots.socket)"
echo WantedBy=graphical.target >>/lib/systemd/system/worker.service
service worker 'enable: true'
check 'a changed [Install] section is followed' '2 graphical.target.wants/worker.service multi-user.target.wants/worker.service 0' \
  "$(apply one.yaml) $(links worker.service) $(apply one.yaml)"
service '[helper, job]' 'enable: true'
check 'a static unit counts as enabled only if another starts it' '4 0 1' \
  "$(apply one.yaml) $(count 'Service.helper') $(count 'Service.job.: it cannot be enabled')"
service worker 'ensure: stopped, status: /opt/gone/ctl status'
systemctl start worker
check 'systemd answers for a status command that has gone' '2 inactive' "$(apply one.yaml) $(systemctl is-active worker)"

mkdir /opt/counting
cat >/opt/counting/systemctl <<'SH'
#!/bin/sh
echo "$1" >>/opt/counting/calls
exec /usr/bin/systemctl "$@"
SH
chmod +x /opt/counting/systemctl
catalog several.yaml <<'YAML'
- { type: service, title: [ssh, cron, systemd-journald], parameters: { ensure: running, enable: true } }
- { type: service, title: demo, parameters: { ensure: running, enable: false } }
YAML
check 'systemd is asked about all services at once' '0 is-active is-enabled' \
  "$(PATH=/opt/counting:$PATH apply several.yaml) $(xargs </opt/counting/calls)"
systemctl -q disable --now cron
check 'and each gets its own answer' '2 2 active enabled' \
  "$(apply several.yaml) $(count '^Service') $(systemctl is-active cron) $(systemctl is-enabled cron)"
sed -i '1a - { type: service, title: no-such-unit, parameters: { ensure: stopped, enable: false } }' several.yaml
check 'a missing unit among them does no harm' 0 "$(apply several.yaml)"

useradd -m -p '*' bob
install -d -o bob /home/bob/.ssh
echo "ssh-ed25519 $(new_key before) before" >/home/bob/.ssh/authorized_keys
catalog sshd.yaml <<YAML
- { type: ssh_authorized_key, title: after, parameters: { user: bob, key: $(new_key after) } }
- { type: user, title: bob, parameters: { purge_ssh_keys: true } }
- { type: service, title: ssh, parameters: { ensure: running } }
- type: file
  title: /etc/ssh/sshd_config.d/store.conf
  parameters: { content: "AuthorizedKeysFile /etc/ssh/keys/%u\n", notify: "Service[ssh]" }
YAML
check 'the old key works at first' accepted "$(login bob before)"
check 'one run moves the keys and restarts sshd' '2 accepted refused' "$(apply sshd.yaml) $(login bob after) $(login bob before)"
rm /etc/ssh/sshd_config.d/store.conf
systemctl restart ssh
