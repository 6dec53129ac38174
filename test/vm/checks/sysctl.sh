# shellcheck shell=bash
# The real kernel's settings, and real block devices.
conf=/etc/sysctl.d/60-checks.conf
setting() { echo "- { type: sysctl, title: $1, parameters: { value: '$2', target: $conf } }"; }
live() { sysctl -n "$@" | xargs; }

before=$(live vm.swappiness net.ipv4.tcp_rmem)
{ setting vm.swappiness 17 && setting net/ipv4/tcp_rmem '4096  65536 4194304'; } | catalog sysctl.yaml
check 'a dry run sets nothing' "2 $before" "$(apply sysctl.yaml --noop) $(live vm.swappiness net.ipv4.tcp_rmem)"
check 'values are set and kept' '2 0 17 4096 65536 4194304 2' \
  "$(apply sysctl.yaml) $(apply sysctl.yaml) $(live vm.swappiness net.ipv4.tcp_rmem) $(wc -l <$conf)"
agent undo >"$LOG" 2>&1
check 'an undo puts the running values back' "0 $before" "$? $(live vm.swappiness net.ipv4.tcp_rmem)"
agent enable >/dev/null

{ setting vm.swappiness many && setting net.ipv4.tcp_rmem '8192 x'; } | catalog sysctl.yaml
check 'what the kernel refuses fails, and is not kept' "4 $before no" \
  "$(apply sysctl.yaml) $(live vm.swappiness net.ipv4.tcp_rmem) $(test -e $conf || echo no)"

{
  setting net.bridge.bridge-nf-call-arptables 0
  echo '- { type: exec, title: /sbin/modprobe br_netfilter, parameters: { creates: /proc/sys/net/bridge } }'
} | catalog sysctl.yaml
check 'a key waits for its module' '2 2 0 0' \
  "$(apply sysctl.yaml --noop) $(apply sysctl.yaml) $(apply sysctl.yaml) $(live net.bridge.bridge-nf-call-arptables)"
rm -f $conf
modprobe -r br_netfilter

truncate -s 32M /var/tmp/blank.img
blank=$(losetup --find --show /var/tmp/blank.img)
catalog format.yaml <<YAML
- { type: mount, title: /srv/fresh, parameters: { ensure: mounted, device: LABEL=fresh, fstype: ext4 } }
- { type: filesystem, title: $blank, parameters: { fs_type: ext4, options: -L fresh } }
YAML
check 'a blank device is formatted, and mounted by its label' '2 2 0 ext4' \
  "$(apply format.yaml --noop) $(apply format.yaml) $(apply format.yaml) $(findmnt -no FSTYPE /srv/fresh)"
wipefs --quiet --all --force "$blank"
catalog format.yaml <<<"- { type: filesystem, title: $blank, parameters: { fs_type: ext2, options: -F -F } }"
check 'a mounted device is not formatted, though it has no signature' '4 1' "$(apply format.yaml) $(count 'is mounted on')"
umount /srv/fresh
sed -i '/LABEL=fresh/d' /etc/fstab
wipefs --quiet --all "$blank"
catalog format.yaml <<<"- { type: filesystem, title: $blank, parameters: { fs_type: swap } }"
check 'new swap is turned on' '2 0 1' "$(apply format.yaml) $(apply format.yaml) $(grep -c "^$blank " /proc/swaps)"
swapoff "$blank"
losetup --detach "$blank"
