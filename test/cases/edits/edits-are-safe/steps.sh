# Partial edits wait for their mount, keep the other bytes, have a true dry run and can be undone.
disk data; mkdir /srv/data; mount -o loop /srv/data.img /srv/data
printf '; caf\xe9\r\n[a]\r\nx=1\r\n' >/srv/data/ini; printf '# caf\xe9\n127.0.0.1  localhost\n::1 localhost\n' >/srv/data/hosts; umount /srv/data
printf '# mine\nMAILTO=me\n\n5  4 * * *   /bin/same\n@daily /bin/other' >/var/spool/cron/crontabs/root
catalog site.yaml <<'YAML'
- { type: ini_setting, title: y, parameters: { path: /srv/data/ini, section: a, setting: y, value: 1.10 } }
- { type: host, title: localhost, parameters: { ip: "::1", host_aliases: ip6-localhost, target: /srv/data/hosts } }
- { type: augeas, title: slots, parameters: { incl: /srv/data/sysctl, lens: Sysctl.lns, changes: set sunrpc.tcp_slot_table_entries 128 } }
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop } }
- { type: cron, title: same, parameters: { command: /bin/same, minute: 05, hour: 4 } }
- { type: cron, title: new, parameters: { command: /bin/new, weekday: [Mon-fri], minute: "*/5" } }
YAML
apply site.yaml --noop; tree /srv/data; apply site.yaml; cat -v /srv/data/{ini,hosts,sysctl} /var/spool/cron/crontabs/root; apply site.yaml
crontab -n /var/spool/cron/crontabs/root >/dev/null && echo 'cron accepts it'
$TOOL restore /srv/data/ini >/dev/null; cat -v /srv/data/ini
echo '[[[' >/srv/data/sysctl; apply site.yaml; log ^Error; cat /srv/data/sysctl
rm "$(command -v augtool)"; apply site.yaml; log 'augtool|augeas-tools'
