#!/usr/bin/env bash
# Installs the Debian packages that are missing: the tests' own, and any named as arguments.
# The tests run these tools on scratch hosts only, but apt may start sshd and cron on this machine.
# With --list as the first argument, it only prints their names.
set -euo pipefail
list=''
[[ ${1:-} != --list ]] || { list=1 && shift; }
wanted=(acl age attr augeas-tools bindfs createrepo-c cron dnf e2fsprogs fuse3 git gnupg iproute2 jq libnss-extrausers
  libnss-systemd openssh-client openssh-server openssl procps puppet-agent
  puppet-module-puppetlabs-inifile rpm ruby shellcheck strace sudo systemd unzip xz-utils zip "$@")
[[ -z $list ]] || { printf '%s\n' "${wanted[@]}" && exit; }
missing=()
for package in "${wanted[@]}"; do
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0
apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
