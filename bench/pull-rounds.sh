# shellcheck shell=bash disable=SC1091,SC2086,SC2119
# The part of pull.sh that runs on the scratch host.
. test/conformance/prelude.sh
. test/server/server.sh || exit
ROUNDS=${ROUNDS:-11}
access=$SERVER/log/puppetserver-access.log

for n in {1..10}; do server_file production/modules/app/files/single$n <<<"single $n"; done
for n in {1..50}; do server_file production/modules/app/files/tree/$n <<<"leaf $n"; done
site_pp production <<'END'
Integer[1, 10].each |$n| {
  user { "user${n}": ensure => present, managehome => true }
  file { "/srv/single${n}": source => "puppet:///modules/app/single${n}" }
}
Integer[1, 179].each |$n| { file { "/srv/inline${n}": content => "${facts['os']['family']} ${n}\n", mode => '0644' } }
file { '/srv/tree': source => 'puppet:///modules/app/tree', recurse => true, purge => true }
END
enrol
pull >/dev/null

names=('puppet agent --onetime' 'agent pull' 'agent pull --no-facter')
commands=('puppet agent --onetime --no-daemonize' "$TOOL pull" "$TOOL pull --no-facter")
server_ticks() { awk '{ print $14 + $15 }' "/proc/$(<"$SERVER/pid")/stat"; }
# The first rounds only warm the server up.
for ((round = -ROUNDS; round < ROUNDS; round++)); do
  for index in 0 1 2; do
    lines=$(wc -l <"$access") ticks=$(server_ticks) start=$EPOCHREALTIME
    ${commands[index]} --detailed-exitcodes >"$LOG" 2>&1 || { echo "${names[index]} did not leave the host unchanged" >&2; cat "$LOG" >&2; exit 1; }
    end=$EPOCHREALTIME
    # The server logs a request after it has answered.
    sleep 0.3
    server_report $NODE >/dev/null || { echo "${names[index]} stored no report" >&2; exit 1; }
    ((round < 0)) || echo "$start $end $(($(wc -l <"$access") - lines)) $(($(server_ticks) - ticks))" >>/run/times$index
  done
done

median() { awk "{ print $2 }" /run/times$1 | sort -g | sed -n "$(((ROUNDS + 1) / 2))p"; }
echo '| Command | Seconds | Puppet ÷ it | Requests | Server CPU, seconds |'
echo '|---|---|---|---|---|'
for index in 0 1 2; do
  # shellcheck disable=SC2016
  awk -v name="${names[index]}" -v own="$(median $index '$2 - $1')" -v puppet="$(median 0 '$2 - $1')" \
    -v requests="$(median $index '$3')" -v ticks="$(median $index '$4')" -v hertz="$(getconf CLK_TCK)" \
    'BEGIN { printf "| `%s` | %.2f | %.1f× | %d | %.2f |\n", name, own, puppet / own, requests, ticks / hertz }'
done
