# shellcheck shell=bash
# For the cases in this folder, on their scratch hosts.

without_node() {
  local found
  while found=$(type -P node); do rm "$found"; done
  hash -r
  command -v node || echo 'there is no node'
}

# rpm knows nothing of what dpkg installed, so an empty package says that the host has what ours requires.
base_rpm() {
  rpm_package base 1-1 'Provides: coreutils, util-linux, shadow-utils, /bin/sh' \
    'Provides: libc.so.6(GLIBC_2.28)(64bit), libgcc_s.so.1()(64bit), libstdc++.so.6(CXXABI_1.3.11)(64bit)'
  rpm --install /srv/rpms/base-*.rpm 2>/dev/null
}
