#!/usr/bin/env bash
# npm run test:debian13. Builds a root of Debian 13 if need be, and runs the tests on scratch hosts that lie over it.
# Usage (as root): run.sh [PART [NAME...]]
#   cases [SUBJECT...]  the cases of test/cases and test/debian13/cases; the subject of the latter is debian13
#   host                the tests against sshd and Puppet's settings, and the manual's commands
#   server [CASE...]    the cases against puppetserver
#   roles [ROLE...]     the roles, beside Puppet
#   spread              the few cases that .ci/run has time for
# Without a part, it runs the first four.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
[[ ${1:-cases} =~ ^(cases|host|server|roles|spread)$ ]] || { sed -n '3,9s/^# //p' "$0" >&2; exit 2; }
((EUID == 0)) || { echo 'The tests need root, to make their scratch hosts. Try: sudo npm run test:debian13' >&2; exit 1; }
bash scripts/install-test-packages.sh debian-archive-keyring mmdebstrap
[[ -x node_modules/.bin/vitest ]] || npm ci --include=dev
npm run --silent build
OTHER_ROOT=$(test/conformance/other-root trixie)
export OTHER_ROOT
test/conformance/scratch-host node --eval '' ||
  { echo 'This Node does not run on Debian 13. Use one that brings its own libraries, as the official builds do.' >&2; exit 1; }

matching() { node_modules/.bin/vitest run --project cases --testNamePattern "$1"; }
either() { local IFS='|' && echo "($*)"; }

cases() { matching "^$(either "${@:-.*}") "; }
host() { node_modules/.bin/vitest run test/host/{sshd-,puppet-settings} test/manual; }
server() { bash test/server/run.sh "$@"; }
roles() { bash test/roles/run.sh "$@"; }
spread() {
  local names
  mapfile -t names < <(sed '/^#/d; s|/| |' test/debian13/spread.txt)
  matching "^$(either 'debian13 .*' "${names[@]}")\$"
}

if (($#)); then
  "$@"
else
  failed=()
  for part in cases host server roles; do $part || failed+=("$part"); done
  ((${#failed[@]} == 0)) || { echo "Failed on Debian 13: ${failed[*]}" >&2; exit 1; }
fi
