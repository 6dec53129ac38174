#!/bin/sh
# Validates each host in facts/, and prints as Markdown what has changed for it since the branch left BASE.
#   ./review.sh origin/main
set -eu
cd "$(dirname "$0")"
base=$(git merge-base "${1:?give the base revision}" HEAD)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet --shared --no-checkout "$(git rev-parse --show-toplevel)" "$work/base"
git -C "$work/base" checkout --quiet --detach "$base"
old=$work/base/$(git rev-parse --show-prefix)
none=$work/none.yaml
echo 'resources: []' >"$none"

# Runs the agent in a checkout. `agent diff` gives each side the facts and the stand-ins of its own.
# Messages are kept apart, and indented, so that Markdown takes them for text.
run() { (cd "$1" && shift && agent "$@" --facts "$facts" --vars data/stand-ins.yaml) 2>"$work/messages"; }
explain() { printf '%s\n\n' "$1" && sed 's/^/    /' "$work/messages"; }

status=0
for host in $(find facts "$old/facts" -name '*.yaml' -exec basename {} .yaml \; 2>/dev/null | sort -u); do
  printf '\n## %s\n\n' "$(printf %s "$host" | tr -c 'A-Za-z0-9._-' '?')"
  facts=facts/$host.yaml before=$old/site.yaml after=site.yaml checkout=.
  if [ ! -e "$facts" ]; then
    printf 'This host has been removed.\n\n'
    after=$none checkout=$old
  elif ! run . validate site.yaml >/dev/null; then
    explain '**Its catalog is not valid.**'
    status=1
    continue
  elif [ ! -e "$old/$facts" ]; then
    printf 'This host is new.\n\n'
    before=$none
  fi
  run "$checkout" diff "$before" "$after" --format markdown && continue
  explain '**The revisions cannot be compared.**'
  # A broken base must not hold up its own repair.
  if [ "$before" = "$none" ] || run "$old" validate site.yaml >/dev/null; then status=1; fi
done
if ! ls facts/*.yaml >/dev/null 2>&1; then
  printf '\n**There is no host in facts/, so nothing has been checked.**\n'
  status=1
fi
exit $status
