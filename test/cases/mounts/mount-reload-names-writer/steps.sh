# systemd's reload is reported on the mount whose line changed. Another mount counts as neither changed nor drifted.
stand_in_systemd
catalog site.yaml <<'END'
- { type: mount, title: /srv/a, parameters: { ensure: present, device: tmpfs, fstype: tmpfs } }
- { type: mount, title: /srv/b, parameters: { ensure: present, device: tmpfs, fstype: tmpfs, options: nodev } }
END
apply site.yaml
sed -i s/nodev/nosuid/ site.yaml
predicts site.yaml; log systemd; said '1 changed'; said corrective
