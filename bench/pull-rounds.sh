# shellcheck shell=bash disable=SC1091,SC2016,SC2086,SC2119
# The part of pull.sh that runs on the scratch host.
. test/conformance/prelude.sh
AS_PACKAGED=1 . test/server/server.sh || exit
ROUNDS=11
access=$SERVER/log/puppetserver-access.log
names=('puppet agent --onetime' 'agent pull' 'agent pull --no-facter')
commands=('puppet agent --onetime --no-daemonize' "$TOOL pull" "$TOOL pull --no-facter")

# workload SIZE: that many resources, of which a twentieth are users, a twentieth served files, and one a served tree.
workload() {
  local n few=$(($1 / 20))
  for ((n = 1; n <= few; n++)); do server_file production/modules/app/files/single$n <<<"single $n"; done
  for ((n = 1; n <= $1 / 4; n++)); do server_file production/modules/app/files/tree/$n <<<"leaf $n"; done
  site_pp <<END
Integer[1, $few].each |\$n| {
  user { "user\$n": ensure => present, managehome => true }
  file { "/srv/single\$n": source => "puppet:///modules/app/single\$n" }
}
Integer[1, $(($1 - 2 * few - 1))].each |\$n| { file { "/srv/inline\$n": content => "\${facts['os']['family']} \$n", mode => '0644' } }
file { '/srv/tree': source => 'puppet:///modules/app/tree', recurse => true, purge => true }
END
}

server_ticks() { awk '{ print $14 + $15 }' "/proc/$(<"$SERVER/pid")/stat"; }

# measure INDEX: one unchanged run of that command. Prints its start and end, its requests, and the server's CPU time.
measure() {
  local lines ticks start end
  lines=$(wc -l <"$access") ticks=$(server_ticks) start=$EPOCHREALTIME
  ${commands[$1]} --detailed-exitcodes >"$LOG" 2>&1 || { echo "${names[$1]} did not leave the host unchanged" | cat - "$LOG" >&2; exit 1; }
  end=$EPOCHREALTIME
  # The server logs a request after it has answered.
  sleep 0.3
  server_report $NODE >/dev/null || { echo "${names[$1]} stored no report" >&2; exit 1; }
  echo "$start $end $(($(wc -l <"$access") - lines)) $(($(server_ticks) - ticks))"
}

median() { awk "{ print $2 }" /run/times$1 | sort -g | sed -n "$(((ROUNDS + 1) / 2))p"; }

enrol
echo '| Resources | Command | Seconds | Puppet ÷ it | Requests | Server CPU, seconds |'
echo '|---|---|---|---|---|---|'
for size in 20 200; do
  workload $size
  # These converge the host, and warm the server up.
  for _ in {1..100}; do pull --no-facter --set exclude_unchanged_resources=false >/dev/null; done
  rm -f /run/times?
  for ((round = 0; round < ROUNDS; round++)); do
    for index in 0 1 2; do measure $index >>/run/times$index; done
  done
  for index in 0 1 2; do
    awk -v name="$size | \`${names[index]}\`" -v own="$(median $index '$2 - $1')" -v puppet="$(median 0 '$2 - $1')" \
      -v requests="$(median $index '$3')" -v ticks="$(median $index '$4')" -v hertz="$(getconf CLK_TCK)" \
      'BEGIN { printf "| %s | %.2f | %.1f× | %d | %.2f |\n", name, own, puppet / own, requests, ticks / hertz }'
  done
done
