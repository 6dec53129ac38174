#!/usr/bin/env bash
# Installs the peers, builds, and runs the benchmark. Arguments choose workloads by name; --no-peers skips Puppet and CFEngine.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
((EUID == 0)) || { echo 'The benchmark needs root, to make its scratch hosts. Try: sudo npm run bench' >&2; exit 1; }
bash scripts/install-test-packages.sh time
[[ -d node_modules/esbuild ]] || npm ci --include=dev
npm run --silent build
# Loading extra certificates slows every start of Node, and would flatter the ratios.
unset NODE_EXTRA_CA_CERTS

has() { [[ " ${chosen[*]} " == *" $1 "* ]]; }
chosen=() flags=() generated=()
for argument; do
  case $argument in
    --*) flags+=("$argument") ;;
    roles | ruby | services | goals | diff | widths | undo | undo-slow | undo-disk | rollback) chosen+=("$argument") ;;
    *) chosen+=(generated) generated+=("$argument") ;;
  esac
done
if ((${#chosen[@]} == 0)); then
  chosen=(generated goals diff widths undo undo-slow undo-disk rollback)
  [[ ${flags[*]} == *--no-peers* ]] || chosen+=(roles ruby services)
fi
if has generated || has roles || has ruby; then
  bash scripts/install-test-packages.sh cfengine3 puppet-agent puppet-module-puppetlabs-{mount,sshkeys}-core
fi
if has generated; then node bench/compare.mjs "${flags[@]}" "${generated[@]}"; fi
if has goals; then node bench/goals/run.mjs; fi
if has diff; then node bench/diff.mjs; fi
for part in undo undo-slow undo-disk rollback; do
  if has $part; then node bench/undo.mjs $part; fi
done
if has widths; then
  bash scripts/install-test-packages.sh age
  printf '\nEach feature at two sizes\n\n'
  bash bench/widths/run.sh
fi
if has roles; then bash bench/roles.sh; fi
if has ruby; then bash bench/ruby.sh; fi
if has services; then
  printf '\nServices under the real systemd, in an emulated machine, in seconds\n\n'
  bash test/vm/run.sh bench | sed -n '/^|/p; /^FAIL/,$p'
fi
