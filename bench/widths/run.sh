#!/usr/bin/env bash
# Times each feature at a usual size and at ten times that, each on a scratch host of its own.
# Usage (as root): [SIZES='1 10'] [CPU_LIMIT=60] run.sh [--list | WORKLOAD...]
#   SIZES      the multiples of the usual size to run
#   CPU_LIMIT  the seconds of CPU after which a process is killed, and its row fails
# A row gives CPU seconds, children included, and peak MiB at each size, and then the last size's CPU over the first's.
# Rows in parentheses are plain tools doing the same job. It exits 1 if a workload did not end as it should.
# shellcheck source-path=SCRIPTDIR
set -u
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
WORKLOADS=()
. "$root/bench/widths/helpers.sh"
# shellcheck disable=SC1090
for file in "$root"/bench/widths/workloads/*.sh; do . "$file"; done

if [[ ${1:-} == --inside ]]; then
  # The next lines empty real directories, so make sure that this is a scratch host.
  [[ $(findmnt -no FSTYPE,SOURCE /) == 'overlay root' && $(findmnt -no SOURCE /run) == run ]] || { echo 'widths: not on a scratch host' >&2; exit 2; }
  N=$3
  umask 022; export LC_ALL=C.UTF-8; unset NODE_EXTRA_CA_CERTS
  mkdir /run/widths && cd /run/widths || exit 2
  : >/etc/fstab
  find /srv /var/lib/catalog-agent /var/spool/cron/crontabs -mindepth 1 -delete 2>/dev/null
  "w_$2"
  echo end
  exit
fi

[[ ${1:-} != --list ]] || { printf '%s\n' "${WORKLOADS[@]}" | tr : ' '; exit; }
export AGENT="node $root/dist/agent.js"
(($#)) || set -- "${WORKLOADS[@]%:*}"
failed=0
printf '%-17s %-21s %7s %7s %5s %7s %7s %5s %6s\n' workload step size CPU MiB size CPU MiB ratio
for name; do
  usual=$(printf '%s\n' "${WORKLOADS[@]}" | sed -n "s/^$name://p")
  [[ -n $usual ]] || { echo "widths: no workload '$name'; try --list" >&2; exit 2; }
  for times in ${SIZES:-1 10}; do
    echo "size|$((usual * times))"
    "$root/test/conformance/scratch-host" bash "$root/bench/widths/run.sh" --inside "$name" $((usual * times))
  done | awk -F'|' -v name="$name" '
    $1 == "size" { size = $2; hosts++ }
    $1 == "end" { ended++ }
    $1 == "bad" { bad = bad sprintf("%-17s FAILED at %d: %s\n", name, size, $2) }
    $1 == "row" { last[$2] = $3 + $4
      if (!($2 in cells)) { order[++rows] = $2; first[$2] = last[$2] }
      cells[$2] = cells[$2] sprintf(" %7d %7.2f %5d", size, last[$2], $5 / 1024) }
    END { for (i = 1; i <= rows; i++) { s = order[i]
        printf "%-17s %-21s%s %6s\n", name, s, cells[s], (hosts > 1 && first[s] > 0 ? sprintf("%.1f", last[s] / first[s]) : "-") }
      if (ended != hosts) bad = bad sprintf("%-17s FAILED: a host did not finish\n", name)
      printf "%s", bad; exit (bad != "") }' || failed=1
done
exit $failed
