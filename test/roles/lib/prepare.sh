# shellcheck shell=bash
# Makes a scratch host into one that a role can be applied to.
[[ $(</proc/1/comm) == systemd && $(findmnt -no FSTYPE /) == overlay ]] || { echo 'This is not a scratch host.' >&2; exit 2; }
umask 022
export LC_ALL=C.UTF-8 PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:$PATH
unset TMPDIR

# directives NAME ROLE: the shell lines that the role gives in "# NAME: ..." comments.
directives() { sed -n "s/^# $1: //p" "$2"; }

# prepare ROLE
prepare() {
  hostname web01
  printf '127.0.0.1\tlocalhost\n127.0.1.1\tweb01.example.test\tweb01\n' >/etc/hosts
  mkdir -p /etc/facter /run/lock /run/systemd/system /run/units /usr/lib/stand-in
  # No role needs the facts that ask a cloud, or those that take seconds to simulate an upgrade.
  echo 'facts: { blocklist: [EC2, az_metadata, GCE, "cloud.provider", apt_has_updates, apt_has_dist_updates] }' >/etc/facter/facter.conf
  # Container images turn off apt's index, which an ordinary host has.
  echo 'Dir::Cache::pkgcache "pkgcache.bin"; Dir::Cache::srcpkgcache "srcpkgcache.bin";' >/etc/apt/apt.conf.d/zz-index
  printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d && chmod +x /usr/sbin/policy-rc.d
  mv /bin/systemctl /usr/lib/stand-in/ && install "${BASH_SOURCE[0]%/*}/systemctl" /bin/systemctl
  touch /run/units/{events,{ssh,cron,systemd-journald}.service}
  directives setup "$1" | bash -e
}
