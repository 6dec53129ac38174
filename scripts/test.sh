#!/usr/bin/env bash
# Installs what the tests need, builds, and runs them. Arguments go to vitest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
((EUID == 0)) || { echo 'The tests need root, to make their scratch hosts. Try: sudo npm test' >&2; exit 1; }
bash scripts/install-test-packages.sh
[[ -x node_modules/.bin/vitest ]] || npm ci --include=dev
npm run --silent build
exec node_modules/.bin/vitest run "$@"
