#!/usr/bin/env bash
# npm run test:package. Builds the packages, and installs them on scratch hosts. Arguments choose cases by name.
# The Node that runs this must be one that can be bundled. ARM64_NODE=DIR, an unpacked release, adds the case for arm64.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
((EUID == 0)) || { echo 'The cases need root, to make their scratch hosts. Try: sudo npm run test:package' >&2; exit 1; }
bash scripts/install-test-packages.sh bash-completion binutils fish lintian man-db mandoc zsh \
  ${ARM64_NODE:+binutils-aarch64-linux-gnu libstdc++6-arm64-cross qemu-user}
[[ -d node_modules/esbuild ]] || npm ci --include=dev

export PACKAGES=$PWD/.cache/packages
rm -rf "$PACKAGES"
npm run --silent package -- --fast --output "$PACKAGES/first"
node scripts/package/main.mjs --fast --output "$PACKAGES/second" --revision 2
node scripts/package/main.mjs --fast --output "$PACKAGES/system" --system-node --revision 3
cases=(deb help lint rpm self-upgrade system-node)
if [[ ${ARM64_NODE:-} ]]; then
  node scripts/package/main.mjs --fast --output "$PACKAGES/arm64" --arch arm64 --node "$ARM64_NODE"
  cases+=(arm64)
fi
(($# == 0)) || cases=("$@")
test/conformance/run --verbose /usr/bin/agent "${cases[@]/#/test/package/}"
