# Puppet and the tool under test share one node, and each uses the certificate that the other obtained.
. ../server.sh || exit
site_pp <<'END'
file { '/srv/who': content => "${trusted['certname']} ${trusted['extensions']}\n" }
file { '/srv/motd': source => 'puppet:///modules/app/motd' }
END
server_file production/modules/app/files/motd <<<served
server_file production/modules/app/facts.d/role.txt <<<role=web
state() { find /var/lib/puppet/ssl /var/cache/puppet/{lib,facts.d} -type f -printf '%p %m %u %T@ %i\n' | sort; }

echo "== taking over Puppet's ssldir"
TOOL=puppet enrol
TOOL=puppet pull
state >/run/before
echo drift >/srv/motd
pull
report
reported
state | diff /run/before - && echo 'the ssldir and the plug-ins are untouched'
TOOL=puppet pull

echo '== handing one over'
printf '%s\n' '[main]' 'ssldir = $confdir/ssl' '[agent]' 'certname = "db01.example.test"' >/etc/puppet/puppet.conf
printf '%s\n' 'extension_requests:' '  pp_role: database' '  1.3.6.1.4.1.34380.1.2.1: own' >/etc/puppet/csr_attributes.yaml
NODE=db01.example.test enrol
pull
show /srv/who
TOOL=puppet pull
