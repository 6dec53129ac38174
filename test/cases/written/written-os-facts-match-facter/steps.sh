# On each distribution's release files, a written catalog and a pull without Facter get the `os` that Facter gives.
become_node
# imitate NAME ID ID_LIKE VERSION_ID VERSION_CODENAME [FILE LINE]...
imitate() {
  rm -f /etc/{os,redhat,system,oracle}-release /etc/debian_version
  printf '%s\n' "NAME=\"$1\"" "PRETTY_NAME=\"$1 $4\"" "ID=$2" ${3:+"ID_LIKE=\"$3\""} "VERSION_ID=\"$4\"" ${5:+"VERSION_CODENAME=$5"} >/etc/os-release
  shift 5
  while (($#)); do echo "$2" >"/etc/$1"; shift 2; done
  facter --json os | jq -S '.os | del(.distro.specification)' >/run/facter
  $TOOL facts --written os | jq -S .os | diff /run/facter -
  $TOOL facts --no-facter os | jq -S .os | diff /run/facter -
  jq -r '"\(.name) \(.family) \(.release.full) \(.release.major)"' /run/facter
}
imitate 'Debian GNU/Linux' debian '' 12 bookworm debian_version 12.11
imitate Ubuntu ubuntu debian 24.04 noble debian_version trixie/sid
imitate 'Red Hat Enterprise Linux' rhel fedora 9.4 '' redhat-release 'Red Hat Enterprise Linux release 9.4 (Plow)'
imitate 'Rocky Linux' rocky 'rhel centos fedora' 9.4 '' redhat-release 'Rocky Linux release 9.4 (Blue Onyx)'
imitate 'CentOS Stream' centos 'rhel fedora' 9 '' redhat-release 'CentOS Stream release 9'
imitate 'Oracle Linux Server' ol fedora 9.4 '' redhat-release 'Red Hat Enterprise Linux release 9.4 (Plow)' \
  oracle-release 'Oracle Linux Server release 9.4'
imitate 'Amazon Linux' amzn 'centos rhel fedora' 2 '' system-release 'Amazon Linux release 2 (Karoo)'
imitate SLES sles suse 15.6 ''
imitate 'openSUSE Leap' opensuse-leap 'suse opensuse' 15.6 ''
