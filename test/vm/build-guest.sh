#!/usr/bin/env bash
# Builds the guest's disk, kernel and initrd into DIRECTORY. It holds neither the agent nor Node, so it can be cached.
# Usage (as root): build-guest.sh DIRECTORY RELEASE
# shellcheck disable=SC2016 # the hooks expand these themselves
set -euo pipefail
# shellcheck source=test/conformance/apt-source.sh
. "${BASH_SOURCE[0]%/*}/../conformance/apt-source.sh"
target=$1 release=$2
root=$target/root
rm -rf "$target"
mkdir -p "$target"
packages=linux-image-amd64,systemd,systemd-sysv,udev,dbus,kmod,iproute2,netbase,procps,e2fsprogs,btrfs-progs,nfs-kernel-server,openssh-server,openssh-client,libstdc++6
packages+=,git,sudo,age,openssl,curl,ca-certificates,gpg,gpg-agent,gpgv
packages+=,login,cron,nftables,nginx,selinux-policy-default,policycoreutils,selinux-utils
sources=$(apt_sources "$release")
unshare --mount mmdebstrap --variant=apt --include="$packages" --aptopt="$(apt_proxy)" \
  --essential-hook='mkdir -p "$1/etc/initramfs-tools/conf.d" && printf "MODULES=list\nCOMPRESS=gzip\n" >"$1/etc/initramfs-tools/conf.d/small"' \
  --essential-hook='printf "virtio_pci\nvirtio_blk\next4\ncrc32c_generic\n" >"$1/etc/initramfs-tools/modules"' \
  --dpkgopt=force-confold --dpkgopt=force-unsafe-io \
  "$release" "$root" - <<<"$sources"

echo guest >"$root/etc/hostname"
echo '127.0.0.1 localhost guest' >"$root/etc/hosts"
echo '/dev/vda / ext4 defaults 0 0' >"$root/etc/fstab"
# The second disk is a tar file with the agent and the checks.
cat >"$root/etc/systemd/system/checks.service" <<'UNIT'
[Unit]
After=multi-user.target remote-fs.target nfs-server.service

[Service]
ExecStart=/bin/bash -c 'mkdir -p /opt/checks && tar -xf /dev/vdb -C /opt/checks && exec bash /opt/checks/guest.sh'
StandardOutput=file:/dev/ttyS1
StandardError=inherit
UNIT
ln -s ../checks.service "$root/etc/systemd/system/multi-user.target.wants/"
# The kernel ignores the labels unless it is booted with security=selinux.
rm -f "$root/.autorelabel"
unshare --mount-proc="$root/proc" chroot "$root" setfiles -F /etc/selinux/default/contexts/files/file_contexts /
cp "$root"/boot/vmlinuz-* "$target/kernel"
cp "$root"/boot/initrd.img-* "$target/initrd"
mkfs.ext4 -q -d "$root" "$target/disk.new" 3G
rm -rf --one-file-system "$root"
mv "$target/disk.new" "$target/disk"
