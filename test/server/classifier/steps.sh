SERVER_SETTINGS='node_terminus = exec' . ../server.sh || exit
for name in production staging; do
  server_file $name/modules/app/facts.d/synced.txt <<<"synced=$name"
  server_file $name/modules/app/files/motd <<<"served from $name"
  site_pp $name <<'END'
file { '/srv/where': content => "${server_facts['environment']} ${facts['synced']} ${facts['agent_specified_environment']} ${role}\n" }
file { '/srv/motd': source => 'puppet:///modules/app/motd' }
END
done
catalogs() { echo "catalog requests: $(grep -ac 'POST /puppet/v3/catalog' "$SERVER/log/puppetserver-access.log")"; }
enrol

echo '== it chooses from the first run on'
server_enc <<<"echo '{environment: staging, parameters: {role: web}}'"
pull
show /srv/{where,motd}
report
pull
catalogs

echo '== it beats the flag'
pull --environment production
show /srv/where
report

echo '== it changes its mind'
server_enc <<<"echo '{environment: production, parameters: {role: db}}'"
pull
show /srv/{where,motd}
report

echo '== a strict node stays where it is'
printf '%s\n' 'environment = staging' 'strict_environment_mode = true' >/etc/puppet/puppet.conf
pull
show /srv/where
report

echo '== it names one for a node whose own does not exist'
echo 'environment = deleted' >/etc/puppet/puppet.conf
server_enc <<<"echo '{environment: staging, parameters: {role: web}}'"
pull
show /srv/where
