# shellcheck shell=bash disable=SC1091,SC2016,SC2086
# The part of ruby.sh that runs on the scratch host.
set -euo pipefail
. test/roles/lib/prepare.sh
ROUNDS=${ROUNDS:-3}
modules=/usr/share/puppet/modules
work=/run/bench
mkdir -p $work/no-modules

cat test/roles/{deploy,firewall,shared-folder}.pp >$work/role.pp
cat test/roles/{logrotate,memcached,xinetd}.pp >$work/modules.pp
cat >$work/small.pp <<'END'
user { 'app': ensure => present }
package { 'bash': ensure => installed }
file { '/srv/app': ensure => directory, owner => 'app' }
Integer[1, 20].each |$n| { file { "/srv/app/${n}.conf": content => "${facts['os']['family']} ${n}\n" } }
exec { '/usr/bin/touch /srv/app/ready': creates => '/srv/app/ready', require => File['/srv/app'] }
END
prepare $work/role.pp
puppet catalog compile --manifest $work/role.pp --render-as rich_data_json --log_level err --color=false >$work/role.json

# unchanged COMMAND: prints the seconds that it takes, by the clock and of CPU. With --catalog, only Puppet's words tell of a change.
unchanged() {
  local TIMEFORMAT='%3R %3U %3S'
  { time $1 --detailed-exitcodes &>$work/log; } 2>&1 && ! grep -qE '^(Error|Notice: /)' $work/log && return
  echo "$1 did not leave the host unchanged" | cat - $work/log >&2
  exit 1
}
median() { awk "{ print $2 }" $work/$1.times | sort -g | sed -n "$(((ROUNDS + 1) / 2))p"; }

# row NAME PUPPET'S_ARGUMENTS AGENT'S_ARGUMENTS
row() {
  local round puppet="puppet apply --color=false $2" agent="$TOOL apply $3"
  { $puppet && $agent; } &>$work/log || { cat $work/log >&2 && exit 1; }
  rm -f $work/*.times
  for ((round = 0; round < ROUNDS; round++)); do
    unchanged "$puppet" >>$work/puppet.times
    unchanged "$agent" >>$work/agent.times
  done
  awk -v name="$1" -v own="$(median agent '$1')" -v puppet="$(median puppet '$1')" \
    -v own_cpu="$(median agent '$2 + $3')" -v puppet_cpu="$(median puppet '$2 + $3')" \
    'BEGIN { printf "| %s | %.2f | %.2f | %.1f× | %.2f | %.2f |\n", name, own, puppet, puppet / own, own_cpu, puppet_cpu }'
}

printf '\nWith Ruby, unchanged run, in seconds\n\n'
echo '| Workload | Agent | Puppet | Puppet ÷ agent | Agent, CPU | Puppet, CPU |'
echo '| --- | --- | --- | --- | --- | --- |'
row 'A role with Ruby types' "--catalog $work/role.json" "$work/role.json --ruby --modulepath $modules"
small="$work/small.pp --modulepath $work/no-modules"
row 'A small manifest' "$small" "$small"
row 'A manifest with public modules' $work/modules.pp $work/modules.pp
