# shellcheck shell=bash disable=SC1091,SC2016,SC2086,SC2119
# The part of pull.sh that runs on the scratch host. Usage: [ROUNDS=11] [WARM_UP=100] pull-rounds.sh [WORKLOAD...]
#   bare-N     N resources, from a server with no modules
#   modules-N  the same, with stdlib, concat, inifile and a Ruby fact of the site's own
#   ruby-N     that, and ten resources of a Ruby type
. test/conformance/prelude.sh
AS_PACKAGED=1 . test/server/server.sh || exit
(($#)) || set -- bare-20 bare-200 modules-20 modules-200 ruby-20
: "${ROUNDS:=11}" "${WARM_UP:=100}"
access=$SERVER/log/puppetserver-access.log
names=('puppet agent --onetime' 'agent pull' 'agent pull --no-facter')
commands=('puppet agent --onetime --no-daemonize' "$TOOL pull" "$TOOL pull --no-facter")

# resources SIZE: that many, of which a twentieth are users, a twentieth served files, and one a served tree.
resources() {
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

# workload KIND SIZE
workload() {
  rm -rf "$SERVER"/code/modules/* "$ENVIRONMENTS"/production/{modules,manifests}/*
  resources $2
  [[ $1 != bare ]] || return 0
  server_modules stdlib concat inifile
  server_file production/modules/app/lib/facter/site_role.rb <<'END'
Facter.add(:site_role) do
  confine kernel: 'Linux'
  setcode { "#{Facter.value(:networking)['hostname'][/\D+/]} on #{Facter.value(:os)['family']}" }
end
END
  server_file production/manifests/modules.pp <<'END'
concat { '/srv/motd': }
concat::fragment { 'role': target => '/srv/motd', content => "${facts['site_role']}, with ${facts['service_provider']}\n" }
file_line { 'home': path => '/srv/lines', line => "home ${facts['root_home']}", require => File['/srv/lines'] }
file { '/srv/lines': ensure => file }
END
  [[ $1 != ruby ]] || server_file production/manifests/ruby.pp <<'END'
Integer[1, 10].each |$n| {
  ini_subsetting { "option $n": ensure => present, path => '/srv/app.ini', section => 'java', setting => 'args', subsetting => "-Dn$n=", value => "$n" }
}
END
}

server_ticks() { awk '{ print $14 + $15 }' "/proc/$(<"$SERVER/pid")/stat"; }
children_ticks() { awk '{ print $16 + $17 }' /proc/$$/stat; }

# measure INDEX: one unchanged run of that command. Prints its start and end, its requests, and the server's and its own CPU time.
measure() {
  local lines ticks own start end
  lines=$(wc -l <"$access") ticks=$(server_ticks) own=$(children_ticks) start=$EPOCHREALTIME
  ${commands[$1]} --detailed-exitcodes >"$LOG" 2>&1 || { echo "${names[$1]} did not leave the host unchanged" | cat - "$LOG" >&2; exit 1; }
  end=$EPOCHREALTIME own=$(($(children_ticks) - own))
  # The server logs a request after it has answered.
  sleep 0.3
  server_report $NODE >/dev/null || { echo "${names[$1]} stored no report" >&2; exit 1; }
  echo "$start $end $(($(wc -l <"$access") - lines)) $(($(server_ticks) - ticks)) $own"
}

median() { awk "{ print $2 }" /run/times$1 | sort -g | sed -n "$(((ROUNDS + 1) / 2))p"; }

no_cloud
enrol
echo '| Workload | Command | Seconds | Puppet ÷ it | Requests | Server CPU, seconds | Own CPU, seconds |'
echo '|---|---|---|---|---|---|---|'
for name; do
  [[ $name =~ ^(bare|modules|ruby)-([0-9]+)$ ]] || { echo "There is no workload $name" >&2; exit 1; }
  workload "${BASH_REMATCH[@]:1}"
  # Ruby facts need Facter.
  if [[ $name == bare-* ]]; then indexes=(0 1 2); else indexes=(0 1); fi
  # These converge the host, and warm the server up.
  for ((round = 0; round < WARM_UP; round++)); do ${commands[indexes[-1]]} >"$LOG" 2>&1; done
  ${commands[0]} >"$LOG" 2>&1
  rm -f /run/times?
  for ((round = 0; round < ROUNDS; round++)); do
    for index in "${indexes[@]}"; do measure $index >>/run/times$index; done
  done
  for index in "${indexes[@]}"; do
    awk -v name="$name | \`${names[index]}\`" -v own="$(median $index '$2 - $1')" -v puppet="$(median 0 '$2 - $1')" \
      -v requests="$(median $index '$3')" -v ticks="$(median $index '$4')" -v cpu="$(median $index '$5')" -v hertz="$(getconf CLK_TCK)" \
      'BEGIN { printf "| %s | %.2f | %.1f× | %d | %.2f | %.2f |\n", name, own, puppet / own, requests, ticks / hertz, cpu / hertz }'
  done
done
