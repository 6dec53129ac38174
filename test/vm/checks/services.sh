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
printf '%s\n' '[Service]' Type=oneshot 'ExecStart=/bin/sh -c "echo port is taken; sleep 2; exit 1"' >/lib/systemd/system/failing.service
catalog failing.yaml <<<'- { type: service, title: failing, parameters: { ensure: running } }'
check 'a unit that fails shows its journal' '4 1' "$(apply failing.yaml) $(count ': port is taken')"
systemctl reset-failed failing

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
