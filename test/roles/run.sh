#!/usr/bin/env bash
# npm run test:roles. Installs Puppet and the modules, builds, and compares. Arguments choose roles by name.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
((EUID == 0)) || { echo 'The roles need root, to make their scratch hosts. Try: sudo npm run test:roles' >&2; exit 1; }
if [[ ${OTHER_ROOT:-} ]]; then
  # The modules go into a copy, since the cases expect a host without them.
  mapfile -t packages < <(bash test/roles/install.sh --list)
  OTHER_ROOT=$(ROOTS=${OTHER_ROOT%/*} test/conformance/other-root "${OTHER_ROOT##*/}" roles "${packages[@]}")
else
  bash test/roles/install.sh
fi
[[ -d node_modules/esbuild ]] || npm ci --include=dev
npm run --silent build
agent="$(command -v node) $PWD/dist/agent.js"
status=0
APPLY_FLAGS=--ruby test/roles/compare "$agent" "$@" || status=1
if (($# == 0)); then
  echo 'Without --ruby:'
  APPLY_FLAGS='' test/roles/compare "$agent" base release || status=1
fi
exit $status
