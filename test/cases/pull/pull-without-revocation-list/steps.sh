# A site whose CA publishes no revocation list, and whose puppet.conf says so, can enrol and pull. The CA still counts.
small_site
pinned
rm $SITE/ca/crl.pem
served_catalog <<<'- { type: File, title: /srv/ready, parameters: { content: "yes" } }'
pull
said 'cannot fetch the revocation list'
settings 'certificate_revocation = false'
: >/run/requests
pull
show /srv/ready
pull --set ca_refresh_interval=0
said refreshed
echo "lists asked for: $(requests | grep -c revocation)"
make_ca /run/other
start_server 8141 /run/other
pull --serverport 8141 --test
said 'not from the CA that this node trusts'
