small_site
touch $SITE/unsigned
settings 'dns_alt_names = www, IP:192.0.2.1'
printf '%s\n' custom_attributes: '  challengePassword: open-s3same' extension_requests: '  pp_role: wéb' "  1.3.6.1.4.1.34380.1.2.7: $(printf 'x%.0s' {1..200})" \
  >/etc/puppet/csr_attributes.yaml

echo '== the wrong fingerprint stores nothing'
pull --ca-fingerprint "$(sha256sum </dev/null | cut -c-64)" | cut -d: -f2
ls $SSL 2>/dev/null

echo '== the right one; the request is what openssl expects'
pull --ca-fingerprint "$(sha256sum <$SITE/ca/ca.pem | cut -c-64)" | cut -d: -f2
said s3same
openssl req -in $SITE/ca/$NODE.csr -noout -verify -text -nameopt oneline 2>&1 | grep -oE 'verify OK|Subject: .*|challengePassword.*|DNS:.*' | tr -s ' '
openssl asn1parse -in $SITE/ca/$NODE.csr | grep --no-group-separator -A1 '34380.1.[12]' | sed 's/.*://' | cut -c-24

echo '== waiting for it to be signed'
pull --waitforcert 0.2 --maxwaitforcert 1
(await grep -q 'asking again' /run/waiting.log && rm $SITE/unsigned) &
LOG=/run/waiting.log pull --waitforcert 0.2

echo '== an old list that is still current is checked once, and not touched'
touch -d '2 days ago' $SSL/crl.pem
: >/run/requests
pull
pull
requests | grep -c revocation
find $SSL/crl.pem -mtime +1

echo '== a list that does not work is not kept'
make_ca /run/other
faults 'revocation * body /run/other/crl.pem'
pull --set crl_refresh_interval=0
said 'were not refreshed'
cmp $SSL/crl.pem $SITE/ca/crl.pem && echo kept
faults

echo '== a certificate that is about to expire'
in_ca -in $NODE.csr -days 3 >$SSL/certs/$NODE.pem
chown daemon $SSL/certs/$NODE.pem
pull
said 'the CA does not renew certificates'
touch $SITE/renews
pull
openssl x509 -in $SSL/certs/$NODE.pem -noout -checkend $((300 * 86400))
stat -c %U $SSL/certs/$NODE.pem

echo '== a server from another CA is told nothing'
start_server 8141 /run/other
: >/run/requests
NODE_TLS_REJECT_UNAUTHORIZED=0 pull --serverport 8141 --test
said 'not from the CA that this node trusts'
requests

echo '== nor is one under a name that its certificate lacks'
pull --server localhost --test
requests

echo '== a refresh does not drop the CA that another of its servers needs'
cp -a $SSL /run/ssl
cat /run/other/ca.pem >>/run/ssl/certs/ca.pem
cat /run/other/crl.pem >>/run/ssl/crl.pem
pull --ssldir /run/ssl --set report_port=8141 --set ca_refresh_interval=0
said 'were not refreshed'
grep -c BEGIN /run/ssl/{certs/ca,crl}.pem
: >/run/requests

echo "== a server that the new list revokes is told nothing"
in_ca -revoke server.pem
in_ca -gencrl -out crl.pem
touch -d '2 days ago' $SSL/crl.pem
pull --test
said "the server's certificate has been revoked"
requests | grep -v certificate
