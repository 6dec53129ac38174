#!/usr/bin/env bash
# The `ruby` workloads: unchanged runs that need Puppet's library, taking turns with Puppet on one scratch host. Prints Markdown.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
bash test/roles/install.sh >&2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Puppet picks its systemd provider only if process 1 has that name.
ln -s "$BASH" "$work/systemd"
apt-get install --download-only -qq -y iptables iptables-persistent logrotate memcached xinetd >&2
TOOL="$(command -v node) $PWD/dist/agent.js" unshare --ipc "$work/systemd" test/conformance/scratch-host bash bench/ruby-rounds.sh
