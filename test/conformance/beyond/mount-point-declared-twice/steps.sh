# Two Mounts that a link leads to one mount point would undo each other on every run, unless they agree.
mkdir /srv/source; ln -s /srv/m /srv/link; ln -s /srv/n /srv/alias; : >/etc/fstab
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/link, parameters: { ensure: mounted, device: /srv/source, fstype: none, options: bind } }
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
YAML
predicts site.yaml; log 'same mount point' | sed -E 's/.*(Mount\[[^]]*\]: )/\1/'; show /srv/m; wc -l </etc/fstab

echo '-- two that agree'
catalog agreed.yaml <<'YAML'
- { type: mount, title: /srv/alias, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: nodev } }
- { type: mount, title: /srv/n, parameters: { ensure: mounted, device: tmpfs } }
YAML
apply agreed.yaml; apply agreed.yaml; findmnt -no FSTYPE /srv/n; wc -l </etc/fstab
