#!/usr/bin/env bash
# Installs Puppet, and the modules and tools that the roles use. With --list, it only prints their names.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
bash scripts/install-test-packages.sh "$@" gnupg login python3-pip ruby-augeas \
  puppet-module-{aboe-chrony,puppet-archive,richardc-datacat,rodjek-logrotate,voxpupuli-{alternatives,posix-acl}} \
  puppet-module-{camptocamp-{kmod,postfix,systemd},saz-{memcached,ssh}} \
  puppet-module-puppetlabs-{apache,apt,concat,firewall,haproxy,inifile,mysql,postgresql,rsync,stdlib,vcsrepo,xinetd} \
  puppet-module-puppetlabs-{augeas,cron,host,mailalias,sshkeys}-core
