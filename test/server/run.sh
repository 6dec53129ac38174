#!/usr/bin/env bash
# npm run test:server. Installs Puppet's server, builds, and runs the cases against it. Arguments choose cases by name.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
((EUID == 0)) || { echo 'The cases need root, to make their scratch hosts. Try: sudo npm run test:server' >&2; exit 1; }
# Another root has these already.
[[ ${OTHER_ROOT:-} ]] || bash scripts/install-test-packages.sh curl puppetserver puppet-module-{puppetlabs-stdlib,puppet-archive}
[[ -d node_modules/esbuild ]] || npm ci --include=dev
npm run --silent build
cases=(test/server/*/)
if [[ $# == 0 && ${OTHER_ROOT:-} ]]; then
  echo 'skip test/server/raw-bytes: puppetserver 8 has no PSON, so it sends such a catalog to no agent'
  mapfile -t cases < <(printf '%s\n' "${cases[@]}" | grep -v /raw-bytes/)
fi
(($# == 0)) || cases=("${@/#/test/server/}")
exec test/conformance/run --verbose "$(command -v node) $PWD/dist/agent.js" "${cases[@]}"
