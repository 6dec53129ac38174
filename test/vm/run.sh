#!/usr/bin/env bash
# Boots a Debian guest with real NFS, systemd and SELinux, and runs guest.sh in it against the .deb.
# The guest has no network device and needs no KVM. It is built once, into .cache, and never written to.
# Usage (as root): [RELEASE=trixie] run.sh [CHECK...]. By default the guest is of this machine's release.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
((EUID == 0)) || { echo 'Building the guest needs root. Try: sudo npm run test:vm' >&2; exit 1; }
deadline=${DEADLINE:-2400}
bash scripts/install-test-packages.sh binutils mmdebstrap qemu-system-x86
[[ -d node_modules/esbuild ]] || npm ci --include=dev

# shellcheck source=test/conformance/apt-source.sh
. test/conformance/apt-source.sh
release=${RELEASE:-$(own_release)}
guest=$PWD/.cache/vm-guest-$release-$(sha256sum <test/vm/build-guest.sh | cut -c-12)
[[ -e $guest/disk ]] || timeout "$deadline" bash test/vm/build-guest.sh "$guest" "$release"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/payload"
npm run --silent package -- --fast --format deb --output "$work/payload" >/dev/null
cp test/conformance/fleet.sh "$work/payload/local-fleet.sh"
cp test/vm/guest.sh test/vm/checks/*.sh "$work/payload"
cp bench/services.sh "$work/payload/bench.sh"
echo "$*" >"$work/payload/only"
tar -cf "$work/payload.tar" -C "$work/payload" .

# boot [KERNEL-ARGUMENT...]
boot() {
  timeout --foreground "$deadline" qemu-system-x86_64 -accel tcg -m 1536 -smp 2 -nic none -display none -monitor none -snapshot \
    -kernel "$guest/kernel" -initrd "$guest/initrd" -append "root=/dev/vda rw console=ttyS0 quiet panic=-1 $*" \
    -drive "file=$guest/disk,format=raw,if=virtio" -drive "file=$work/payload.tar,format=raw,if=virtio" \
    -serial file:.cache/vm-console.log -serial stdio </dev/null | sed -u 's/\r$//' | tee "$work/results" || true

  tail -n 1 "$work/results" | grep -qE '^[1-9][0-9]* passed, 0 failed$' && return
  echo 'The guest reported failures, or did not finish. Its console is in .cache/vm-console.log' >&2
  exit 1
}

if [[ $* != selinux ]]; then boot; fi
if [[ $# == 0 || " $* " == *' selinux '* ]]; then boot security=selinux enforcing=1; fi
