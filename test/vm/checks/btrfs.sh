# shellcheck shell=bash
# Subvolumes of one btrfs: another subvolume is another filesystem, and all of them share their options.
truncate -s 160M /var/tmp/btrfs.img
mkfs.btrfs -q -L pool /var/tmp/btrfs.img >/dev/null
pool=$(losetup --find --show /var/tmp/btrfs.img)
mount "$pool" /mnt
for name in blue green logs; do btrfs -q subvolume create /mnt/$name && echo $name >/mnt/$name/name; done
blue=$(btrfs inspect-internal rootid /mnt/blue)
umount /mnt
volumes() {
  catalog btrfs.yaml <<<"- { type: mount, title: /srv/app, parameters: { ensure: mounted, device: LABEL=pool, fstype: btrfs, options: '$1' } }
- { type: mount, title: /srv/logs, parameters: { ensure: mounted, device: LABEL=pool, fstype: btrfs, options: 'subvol=logs$2' } }"
}

volumes subvol=blue
check 'two subvolumes are mounted' '2 0 blue' "$(apply btrfs.yaml) $(apply btrfs.yaml) $(cat /srv/app/name)"
volumes subvol=/green
check 'another subvolume takes the place of one' '2 0 green' "$(apply btrfs.yaml) $(apply btrfs.yaml) $(cat /srv/app/name)"
volumes subvol=missing
check 'for one that does not exist, the old one comes back' '6 green 1' "$(apply btrfs.yaml) $(cat /srv/app/name) $(grep -c subvol=/green /etc/fstab)"
volumes "subvolid=$blue"
check 'a subvolume is found by its number' '2 blue' "$(apply btrfs.yaml) $(cat /srv/app/name)"
volumes subvol=blue
check 'and its name is no reason to unmount it' '2 0' "$(apply btrfs.yaml) $(count '> unmounted')"
volumes subvol=blue,ro
check 'one goes read-only without the other' '2 1 0' "$(apply btrfs.yaml) $(touch /srv/app/a 2>/dev/null; echo $?) $(touch /srv/logs/a; echo $?)"
volumes subvol=blue,compress=zstd ,compress=zstd
check 'a shared option is added' '2 0 compress=zstd:3' "$(apply btrfs.yaml) $(apply btrfs.yaml) $(options /srv/logs 'compress.*')"
volumes subvol=blue
check 'and taken back' '2 0 ' "$(apply btrfs.yaml) $(apply btrfs.yaml) $(options /srv/logs 'compress.*')"
catalog btrfs.yaml <<<'- { type: mount, title: [/srv/app, /srv/logs], parameters: { ensure: absent } }'
check 'both are retired' 2 "$(apply btrfs.yaml)"
losetup --detach "$pool"
rm /var/tmp/btrfs.img
