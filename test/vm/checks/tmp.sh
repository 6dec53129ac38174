# shellcheck shell=bash
# A disk declared on /tmp, where Debian 13 mounts a tmpfs that no fstab line asks for.
tmp_catalog() {
  catalog tmp.yaml <<<'- { type: mount, title: /tmp, parameters: { ensure: mounted, device: /srv/tmp.img, fstype: ext4, options: loop } }'
}

tmp_before_reboot() {
  # Debian 12 only ships the unit.
  [[ -e /usr/lib/systemd/system/tmp.mount ]] || systemctl -q enable --now /usr/share/systemd/tmp.mount
  echo kept >/tmp/in-use
  truncate -s 64M /srv/tmp.img && mkfs.ext4 -q /srv/tmp.img
  tmp_catalog
  apply tmp.yaml >/dev/null
  check 'a disk for /tmp gets its fstab line, and the tmpfs keeps its files' '/srv/tmp.img tmpfs kept' \
    "$(findmnt --fstab -no SOURCE /tmp) $(findmnt -no FSTYPE -M /tmp | xargs) $(cat /tmp/in-use)"
  rm -f /etc/systemd/system/tmp.mount
}

tmp_after_reboot() {
  tmp_catalog
  check 'the reboot mounts that disk, and nothing is left to do' 'ext4 0' "$(findmnt -no FSTYPE -M /tmp | xargs) $(apply tmp.yaml)"
}
