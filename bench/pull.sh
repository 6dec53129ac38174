#!/usr/bin/env bash
# npm run bench:pull. Times unchanged runs of `agent pull` and `puppet agent --onetime` against one real server.
# pull-rounds.sh lists the workloads that may be named.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
((EUID == 0)) || { echo 'The benchmark needs root, to make its scratch host. Try: sudo npm run bench:pull' >&2; exit 1; }
bash scripts/install-test-packages.sh curl puppetserver
[[ -d node_modules/esbuild ]] || npm ci --include=dev
npm run --silent build
unset NODE_EXTRA_CA_CERTS
TOOL="$(command -v node) $PWD/dist/agent.js" exec test/conformance/scratch-host bash bench/pull-rounds.sh "$@"
