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
