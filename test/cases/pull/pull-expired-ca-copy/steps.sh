# When the node's own copy of the CA has expired, the run names that file, and takes no other on the server's word.
small_site
pinned
pull
(cd $SITE/ca && openssl x509 -x509toreq -copy_extensions copy -in ca.pem -signkey ca.key -out old.csr 2>/dev/null)
in_ca -selfsign -in old.csr -startdate 20100101000000Z -enddate 20200101000000Z -out $SSL/certs/ca.pem
cp $SSL/certs/ca.pem /run/expired.pem
pull --test --set ca_refresh_interval=0
grep -m1 hint "$LOG"
cmp /run/expired.pem $SSL/certs/ca.pem && echo kept
cp $SITE/ca/ca.pem $SSL/certs/ca.pem
pull
