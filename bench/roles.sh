#!/usr/bin/env bash
# The `roles` workload: every role that needs no Ruby, joined into one host. The roles' own harness runs it, so the
# figures count only if Puppet and the agent leave the same host. Prints Markdown.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
{ bash test/roles/install.sh && bash scripts/install-test-packages.sh strace; } >&2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cache=$work/cache

{
  cat test/roles/{accounts,apache,apt,base,chrony,kernel,logrotate,memcached,rsync,ssh,systemd}.pp
  # The apt role takes away the repositories that the others' packages come from.
  echo "Package <| title != 'gnupg' |> -> Class['apt']"
} >"$work/joined.pp"
ROUNDS=11 ROLES_CACHE=$cache APPLY_FLAGS='' test/roles/compare "$(command -v node) $PWD/dist/agent.js" "$work/joined.pp" >&2

results=$(echo "$cache"/joined-*)
median() { sort -n "$results/$1/seconds" | sed -n 6p; }
count() { jq "[.resources[] | select($1)] | length" "$results/input/catalog.json"; }
started() { grep -cE "execve\(\"[^\"]*\", \[\"($1)\"" "$results/agent/programs"; }
# The roles have services, and a package that is kept at its latest version. So a count of none is a fault here, and fails.
about_services=$(started systemctl)
about_packages=$(started 'dpkg(-query)?|apt-(get|cache)')
puppet=$(median puppet) agent=$(median agent)
cat <<TABLE

Joined roles, unchanged run, in seconds

| Resources | Services | Packages | Agent | Puppet | Puppet ÷ agent | Calls of systemctl | Calls about packages |
| --- | --- | --- | --- | --- | --- | --- | --- |
| $(count '.kind == "compilable_type"') | $(count '.type == "Service"') | $(count '.type == "Package"') | $agent | $puppet \
| $(awk "BEGIN { printf \"%.1f\", $puppet / $agent }")× | $about_services | $about_packages |

Of the agent's last run, in seconds: $(jq -r '.secondsByType | to_entries | sort_by(-.value)[:5] | map("\(.key) \(.value * 1000 | round / 1000)") | join(", ")' "$results/agent/report.json")
TABLE
