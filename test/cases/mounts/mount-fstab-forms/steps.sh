# Tags, duplicates, swap, remarks, another table, parents first, and one reload where systemd runs.
disk data; e2label /srv/data.img "data$$-$RANDOM"; label=$(e2label /srv/data.img); loop=$(losetup -f --show /srv/data.img)
mkdir -p /srv/data /run/systemd/system; mount "$loop" /srv/data; losetup -d "$loop"
stand_in systemctl <<<'echo "systemctl $*" >>/run/events'
cat >/etc/fstab <<FSTAB
LABEL="$label" /srv/data ext4 defaults 0 2
/dev/sdy1 none swap sw 0 0
/dev/sdy2 none swap sw 0 0
nas:/old /srv/a/twice nfs ro 0 0 # ask ops first
nas:/older /srv/a/twice nfs ro 0 0
FSTAB
catalog site.yaml <<YAML
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: LABEL=$label, fstype: ext4 } }
- { type: mount, title: old swap, parameters: { ensure: absent, device: /dev/sdy1, fstype: swap } }
- { type: mount, title: swap, parameters: { ensure: present, device: /swapfile, fstype: swap } }
- { type: mount, title: /srv/a/twice, parameters: { device: "nas:/", options: "noauto" } }
- { type: mount, title: /srv/a, parameters: { ensure: present, device: "#odd\tname\\\\", fstype: tmpfs } }
- { type: mount, title: /mnt, parameters: { ensure: present, device: x, fstype: tmpfs, target: /srv/table } }
YAML
predicts site.yaml; said 'Mount[/srv/data] ensure'; sed "s/$label/L/" /etc/fstab; cat /srv/table
apply site.yaml; cat /run/events
