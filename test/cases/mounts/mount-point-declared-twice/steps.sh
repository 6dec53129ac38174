# Of two Mounts that a link leads to one mount point, the one that is named through the link fails.
mkdir /srv/source; ln -s /srv/m /srv/link; : >/etc/fstab
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/link, parameters: { ensure: mounted, device: /srv/source, fstype: none, options: bind } }
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
YAML
predicts site.yaml; said 'Mount[/srv/link]: a link leads /srv/link to /srv/m, the mount point of Mount[/srv/m]'
apply site.yaml; fstab
