# shellcheck shell=bash
# The shipped unit of `agent watch`.
unit=catalog-agent-watch
install -d /etc/catalog-agent
catalog /etc/catalog-agent/watched.yaml <<'YAML'
- { type: file, title: /srv/watched.conf, parameters: { content: "a\n" } }
- { type: mount, title: /srv/watched, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: exec, title: count, parameters: { command: "/bin/sh -c 'echo x >>/run/whole-runs'" } }
YAML
printf '%s\n' CATALOG=/etc/catalog-agent/watched.yaml 'WATCH_OPTIONS=--prometheus /run/watch.prom' >/etc/default/catalog-agent
systemctl enable --quiet --now $unit
await test -e /run/watch.prom
check 'the watcher starts, and its mounts are visible to the host' 'active tmpfs' \
  "$(systemctl is-active $unit) $(findmnt -N 1 -no FSTYPE /srv/watched)"

echo b >/srv/watched.conf
umount /srv/watched
await grep -qx a /srv/watched.conf
await mountpoint -q /srv/watched
check 'it repairs a file and a mount, and runs no command for that' 'a tmpfs 1' \
  "$(cat /srv/watched.conf) $(findmnt -no FSTYPE /srv/watched) $(wc -l </run/whole-runs)"

main=$(systemctl show -P MainPID $unit)
systemctl reload $unit
await awk 'END { exit NR < 2 }' /run/whole-runs
check 'a reload applies the whole catalog, in the same process' "2 $main" "$(wc -l </run/whole-runs) $(systemctl show -P MainPID $unit)"

# The real limit, which only a kernel of our own lets us lower.
watches=$(sysctl -n fs.inotify.max_user_watches)
sysctl -qw fs.inotify.max_user_watches=1
systemctl restart $unit
await bash -c "journalctl -u $unit | grep -q max_user_watches"
journalctl -u $unit -o cat >"$LOG"
check 'without watches it says so, and goes on' 'active 1' "$(systemctl is-active $unit) $(count 'no more watches')"
sysctl -qw "fs.inotify.max_user_watches=$watches"

systemctl stop $unit
check 'it stops cleanly' 'success 0' "$(systemctl show -P Result $unit) $(systemctl show -P ExecMainStatus $unit)"

first=$(agent history | awk '/ watch / { run = $1 } END { print run }')
agent undo "$first" >"$LOG" 2>&1
check 'an undo unmounts, and tells systemd of the old fstab' 'not-found 1' \
  "$(systemctl show -P LoadState srv-watched.mount) $(count daemon-reload)"
agent enable >/dev/null

catalog /etc/catalog-agent/watched.yaml <<'YAML'
- { type: package, title: catalog-agent, parameters: { ensure: absent } }
YAML
systemctl start $unit
await test ! -e /usr/lib/catalog-agent
await bash -c "! systemctl is-active $unit | grep -qx 'active\|deactivating'"
check 'a watcher that removes the agent does not wait for itself' 'inactive' "$(systemctl is-active $unit)"
rm /etc/default/catalog-agent
install_agent
