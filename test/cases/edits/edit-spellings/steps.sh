# expected.txt was recorded from Puppet 7.23.
# A section with spaces in its name, a daily job with `*` fields, settings in another order, and an open quote.
printf '%s\n' '[ req ]' 'bits = 1024' '[alt]' >/srv/openssl.cnf; echo 'A=0' >/srv/vars
printf '%s\n' '# a' '# b' '# c' '# Puppet Name: sync' 'B=2' 'A=1' '3 * * * * /bin/sync' | crontab -u daemon -
apply same.json
apply site.json
show /srv/openssl.cnf /srv/vars; crontab -l | grep -vE '^(#|$)'
apply site.json
