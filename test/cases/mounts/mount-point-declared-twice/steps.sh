# Two Mounts that a link leads to one mount point would undo each other on every run, unless they agree.
mkdir /srv/source; ln -s /srv/m /srv/link; ln -s /srv/n /srv/alias; : >/etc/fstab
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/link, parameters: { ensure: mounted, device: /srv/source, fstype: none, options: bind } }
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
YAML
predicts site.yaml; log 'same mount point' | sed -E 's/.*(Mount\[[^]]*\]: )/\1/'; apply site.yaml; cat /etc/fstab | tr -s '\t' ' '

echo '-- two that agree'
catalog agreed.yaml <<'YAML'
- { type: mount, title: /srv/alias, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: nodev } }
- { type: mount, title: /srv/n, parameters: { ensure: mounted, device: tmpfs } }
YAML
apply agreed.yaml; apply agreed.yaml; findmnt -no FSTYPE /srv/n; wc -l </etc/fstab

echo '-- one that is not applied, and a link that goes between the two'
ln -s /srv/o /srv/later; ln -s /srv/o /srv/never
catalog apart.yaml <<'YAML'
- { type: schedule, title: no_time, parameters: { period: never } }
- { type: mount, title: /srv/never, parameters: { ensure: mounted, device: other, fstype: tmpfs, schedule: no_time } }
- { type: mount, title: /srv/o, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: exec, title: unlink, parameters: { command: rm /srv/later, onlyif: test -L /srv/later, path: /usr/bin, require: "Mount[/srv/o]" } }
- { type: mount, title: /srv/later, parameters: { ensure: mounted, device: third, fstype: tmpfs, require: "Exec[unlink]" } }
YAML
apply apart.yaml; apply apart.yaml

echo '-- one that is noop, and one in another table'
ln -s /srv/p /srv/dry; ln -s /srv/p /srv/listed
catalog exempt.yaml <<'YAML'
- { type: mount, title: /srv/p, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: mount, title: /srv/dry, parameters: { ensure: defined, device: tmpfs, fstype: ramfs, noop: true } }
- { type: mount, title: /srv/listed, parameters: { ensure: defined, device: other, fstype: tmpfs, target: /srv/fstab } }
YAML
apply exempt.yaml; grep -c other /etc/fstab /srv/fstab

echo '-- one that is made from what the other mounts there'
mkdir /srv/q; ln -s /srv/q /srv/stacked; mount -t tmpfs tmpfs /srv/q
printf '%s\n' 'tmpfs /srv/q tmpfs defaults 0 0' '/srv/q /srv/stacked none bind 0 0' >/etc/fstab
catalog stacked.yaml <<'YAML'
- { type: mount, title: /srv/q, parameters: { ensure: defined, device: tmpfs, fstype: tmpfs } }
- { type: mount, title: /srv/stacked, parameters: { ensure: defined, device: /srv/q, fstype: none, options: bind } }
YAML
apply stacked.yaml
