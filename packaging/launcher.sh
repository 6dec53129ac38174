#!/bin/sh
# The packages' command. SELinux kills Node at its start where a process may not run code that it has generated,
# so there Node only interprets. Debian's policy has the first of these switches, and Red Hat's the second.
flags=
if [ -d /sys/fs/selinux/booleans ]; then
  read -r execmem_allowed _ 2>/dev/null </sys/fs/selinux/booleans/allow_execmem
  read -r execmem_denied _ 2>/dev/null </sys/fs/selinux/booleans/deny_execmem
  if [ "$execmem_allowed" = 0 ] || [ "$execmem_denied" = 1 ]; then
    flags=--jitless
    # An older Node warns at each start without the second flag, and a newer one refuses it.
    if @node@ --jitless --no-expose-wasm --eval '' </dev/null 2>/dev/null; then flags='--jitless --no-expose-wasm'; fi
  fi
fi
# shellcheck disable=SC2086 # the flags are separate words
exec @node@ $flags /usr/lib/catalog-agent/dist/agent.js "$@"
