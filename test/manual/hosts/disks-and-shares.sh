# shellcheck shell=bash
# A host with systemd, a blank disk and an NFS server.
stand_in_systemd

# The disk is an image. Its name goes in a layer over /dev, since /dev itself is the real machine's.
mkdir -p /run/dev/{upper,work,merged}
mount -t overlay dev -o lowerdir=/dev,upperdir=/run/dev/upper,workdir=/run/dev/work /run/dev/merged || exit
mount --rbind /dev/pts /run/dev/merged/pts
ln -sf pts/ptmx /run/dev/merged/ptmx
mount --rbind /run/dev/merged /dev || exit
truncate -s 32M /run/data.img
mkdir -p /dev/disk/by-id
ln -sf /run/data.img /dev/disk/by-id/virtio-data

# bindfs plays NFS, and arrives with the package. The server is down for a share's second mount, which `bg` calls a success.
mkdir -p /run/nas/export/{media,reports}
echo precious >/run/nas/export/reports/2019.csv
cat >/run/mount.nfs <<'SCRIPT'
#!/bin/bash
echo "$1" >>/run/nas/asked
[[ $(grep -cxF "$1" /run/nas/asked) == 2 ]] || exec bindfs -o nosuid,nodev "/run/nas${1#*:}" "$2"
SCRIPT
dpkg --purge --force-depends nfs-common >/dev/null 2>&1
printf '#!/bin/sh\ninstall /run/mount.nfs /sbin\n' >/run/postinst
deb nfs-common 9:99 && publish

afterwards() {
  [[ -z $(ls -A /srv/nas/media) ]] || echo 'something was written beneath the share that is down'
  succeeds site.yaml || echo 'the run fails with the server back'
  [[ $(findmnt -no OPTIONS /srv/nas/media) == *noexec* ]] || echo 'the share lacks its new option'
  [[ $(stat -c '%U %a' /run/nas/export/media) == 'www-data 750' ]] || echo 'the owner did not reach the server'
  [[ -s /run/nas/export/reports/2019.csv ]] || echo 'the retired share lost its data'
  [[ ! -e /srv/nas/reports ]] && ! grep -q reports /etc/fstab || echo 'the retired share is still here'
  umount /srv/data
  [[ -z $(ls -A /srv/data) ]] || echo 'something was written beneath the disk'
  mount /srv/data
  [[ $(stat -c %U /srv/data/uploads/robots.txt) == www-data ]] || echo 'the disk lacks its file'
}
