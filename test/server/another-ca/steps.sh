# The server is replaced by one with the same name, from a CA with the same name.
. ../server.sh || exit
site_pp <<<'file { "/srv/plain": content => "trusted\n" }'
enrol
pull
report

server_stop
rm -r "$SERVER"/{ssl,ca,conf/ssl} "$SERVER"/log/*access* 2>/dev/null
server_ca setup --ca-name 'Test CA' && chown -R puppet:puppet "$SERVER"
site_pp <<<'file { "/srv/plain": content => "impostor\n" }'
server_start
# Old enough to be fetched again.
touch -d '1 week ago' /var/lib/puppet/ssl/{crl,certs/ca}.pem
find /var/lib/puppet/ssl -type f -exec sha256sum {} + >/run/sums

pull --no-usecacheonfailure
show /srv/plain
echo drift >/srv/plain
TIMER=1 pull >/dev/null
show /srv/plain
report
sha256sum --quiet -c /run/sums && echo 'the ssldir is as it was'
echo "requests that reached it: $(grep -ac '/puppet' "$SERVER/log/puppetserver-access.log")"

echo '== a new node that is given the old fingerprint'
pull --ssldir /run/new-ssl --waitforcert 0 --ca_fingerprint "$(sha256sum </var/lib/puppet/ssl/certs/ca.pem | cut -c-64)" | cut -d: -f2
show /run/new-ssl/certs/ca.pem
echo "certificate: $(server_cert $NODE)"
