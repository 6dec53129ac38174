# shellcheck shell=bash
# What the fstab that we wrote does at boot.
boot_catalog() {
  # The server is this same machine, so the shares must wait for it.
  local wait=x-systemd.requires=nfs-server.service
  catalog boot.yaml <<YAML
- { type: mount, title: /srv/b3, parameters: { ensure: mounted, device: "127.0.0.1:/export/b3", fstype: nfs, options: "vers=3,tcp,hard,intr,rw,bg,$wait" } }
- { type: mount, title: /srv/b4, parameters: { ensure: mounted, device: "127.0.0.1:/export/b4", fstype: nfs4, options: "tcp,hard,intr,rw,bg,$wait" } }
- { type: mount, title: [/srv/auto, /srv/idle], parameters: { ensure: ${2:-mounted}, device: "127.0.0.1:/export/auto", fstype: nfs, options: "hard,noauto,x-systemd.automount,$wait${1:-}" } }
- { type: mount, title: /srv/my disk/view, parameters: { ensure: mounted, device: /etc/skel, fstype: none, options: "bind,ro" } }
- { type: mount, title: /srv/my disk, parameters: { ensure: mounted, device: /srv/disk.img, fstype: ext4, options: "loop,noatime" } }
- { type: mount, title: /, parameters: { ensure: mounted, device: "UUID=$(findmnt -no UUID /)", fstype: ext4 } }
YAML
  [[ ${2:-} ]] || echo '- { type: file, title: [/srv/b3/a, /srv/b4/a, /srv/auto/a], parameters: { content: x } }' >>boot.yaml
}

before_reboot() {
  for name in b3 b4 auto; do share $name; done
  exportfs -ra
  truncate -s 16M /srv/disk.img && mkfs.ext4 -q /srv/disk.img
  boot_catalog
  check 'mounts of every kind are set up before the reboot' '2 0' "$(apply boot.yaml) $(apply boot.yaml)"
}

after_reboot() {
  touch "$LOG"
  for point in /srv/b3 /srv/b4; do await grep -q " $point " /proc/mounts; done
  check 'after a reboot, everything is mounted' 'nfs nfs4 ext4 ext4 autofs autofs' \
    "$(for point in /srv/{b3,b4,'my disk','my disk/view',auto,idle}; do findmnt -no FSTYPE -M "$point"; done | xargs)"
  check 'and nothing is drift' 0 "$(apply boot.yaml)"
  check 'only the automount that a file needs was triggered' 'autofs nfs4 autofs' "$(findmnt -no FSTYPE -M /srv/auto | xargs) $(findmnt -no FSTYPE -M /srv/idle)"
  check 'a triggered automount is no drift either' 0 "$(apply boot.yaml)"
  boot_catalog ,rsize=32768
  check 'new options reach an automounted share' '2 rsize=32768 0' "$(apply boot.yaml) $(options /srv/auto 'rsize=.*') $(apply boot.yaml)"
  sed -i 's/noauto,x-systemd.automount,//' boot.yaml
  check 'an automount becomes a plain mount' '2 nfs4 0' "$(apply boot.yaml) $(findmnt -no FSTYPE -M /srv/idle | xargs) $(apply boot.yaml)"
  boot_catalog
  apply boot.yaml >/dev/null
  umount /srv/auto /srv/idle && systemctl start srv-{auto,idle}.automount && cat /srv/auto/a >/dev/null
  boot_catalog '' absent
  printf '%s\n' '- { type: file, title: [/srv/auto, /srv/idle], parameters: { ensure: absent, force: true } }' >>boot.yaml
  check 'automounted shares are retired, their data intact' '2 0 x' "$(apply boot.yaml) $(grep -cE '/srv/(auto|idle)' /proc/mounts) $(cat /export/auto/a)"
}
