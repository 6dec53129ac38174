#!/usr/bin/env bash
# npm run test:package. Builds the packages, and installs them on scratch hosts. Arguments choose cases by name.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
((EUID == 0)) || { echo 'The cases need root, to make their scratch hosts. Try: sudo npm run test:package' >&2; exit 1; }
bash scripts/install-test-packages.sh bash-completion binutils{,-aarch64-linux-gnu} fish libstdc++6-arm64-cross lintian \
  man-db mandoc qemu-user zsh
[[ -d node_modules/esbuild ]] || npm ci --include=dev

export PACKAGES=$PWD/.cache/packages
rm -rf "$PACKAGES"
npm run --silent package -- --fast --output "$PACKAGES/first"
node scripts/package/main.mjs --fast --output "$PACKAGES/second" --revision 2
node scripts/package/main.mjs --fast --output "$PACKAGES/arm64" --arch arm64
cases=(test/package/*/)
(($# == 0)) || cases=("${@/#/test/package/}")
test/conformance/run --verbose /usr/bin/agent "${cases[@]}"

(($# == 0)) || exit 0
echo "On the packages' version of Node: installing with npm, and the cases that use its networking"
dpkg-deb --extract "$PACKAGES"/first/*.deb "$PACKAGES/unpacked"
export PATH=$PACKAGES/unpacked/usr/lib/catalog-agent/bin:$PATH
test/conformance/run "node $PWD/dist/agent.js" test/conformance/*/{pull,file-web}-*
npx vitest run test/host/install.test.ts
