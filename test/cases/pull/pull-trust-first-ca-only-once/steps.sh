# --trust-first-ca enrols a new node, but beats neither a fingerprint nor the CA that the node has.
small_site
make_ca /run/other
start_server 8141 /run/other
pull --trust-first-ca
pull --trust-first-ca --serverport 8141 --test
cmp $SSL/certs/ca.pem $SITE/ca/ca.pem && echo 'the CA is kept'
pinned
pull --trust-first-ca --serverport 8141 --ssldir /run/ssl
show /run/ssl/certs/ca.pem
