# --fingerprint gives that of the request that the CA holds, and later that of the certificate.
small_site; pinned
agrees() { [[ $(<"$LOG") == "($1) $(openssl "$2" -in "$3" -outform DER | openssl dgst "-$1" -c | sed 's/.* //' | tr a-f A-F)" ]] && echo 'openssl agrees'; }
pull --fingerprint
touch $SITE/unsigned
pull
pull --fingerprint; agrees SHA256 req $SITE/ca/$NODE.csr
in_ca -in $NODE.csr -out $NODE.pem
pull
pull --fingerprint --digest sha1; agrees SHA1 x509 $SSL/certs/$NODE.pem
