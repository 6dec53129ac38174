# A signing request says that the node can renew (pp_auth_auto_renew), unless renewal is turned off.
small_site
pinned
attribute() { openssl asn1parse -in "$SITE/ca/$1.csr" | grep -A2 '34380\.1\.3\.2$' | grep -o ':true$' || echo none; }
pull
attribute "$NODE"
pull --certname lasting --set hostcert_renewal_interval=0
attribute lasting
