# With `certificate_revocation = leaf`, a root that publishes no list will do, and the server's own issuer is still heeded.
small_site
make_ca /run/root
(
  cd /run/root || exit
  openssl x509 -x509toreq -copy_extensions copy -ext basicConstraints -in $SITE/ca/ca.pem -signkey $SITE/ca/ca.key -out sub.csr
  openssl ca -batch -notext -config ca.conf -in sub.csr -out sub.pem
  cat sub.pem ca.pem >$SITE/ca/ca.pem
  cd $SITE/ca && in_ca -in server.csr -out server.pem
) >/dev/null 2>&1
start_server 8141
settings 'serverport = 8141'
pinned
pull
said 'crl.pem lacks a list'
settings 'certificate_revocation = leaf'
pull

echo '== a list of the same name from another key is none'
make_ca /run/forged/ca
cp /run/forged/ca/crl.pem $SSL/crl.pem
pull --test
said 'crl.pem lacks a list'

echo '== one that has expired is replaced'
in_ca -gencrl -crl_lastupdate 20200101000000Z -crl_nextupdate 20200102000000Z -out $SSL/crl.pem
pull --test
said 'CRL has expired'
pull --set crl_refresh_interval=0

echo '== another certificate is revoked, and then the server'
in_ca -revoke 01.pem
in_ca -gencrl -out $SSL/crl.pem
pull --test
in_ca -revoke server.pem
in_ca -gencrl -out $SSL/crl.pem
: >/run/requests
pull --test
said "the server's certificate has been revoked"
requests
