#!/usr/bin/env bash
# Installs the peers, builds, and runs the benchmark. Arguments choose rows by name; --no-peers skips Puppet and CFEngine.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
((EUID == 0)) || { echo 'The benchmark needs root, to make its scratch hosts. Try: sudo npm run bench' >&2; exit 1; }
bash scripts/install-test-packages.sh time cfengine3 puppet-agent puppet-module-puppetlabs-{mount,sshkeys}-core
[[ -d node_modules/esbuild ]] || npm ci --include=dev
npm run --silent build
# Loading extra certificates slows every start of Node, and would flatter the ratios.
unset NODE_EXTRA_CA_CERTS
exec node bench/compare.mjs "$@"
