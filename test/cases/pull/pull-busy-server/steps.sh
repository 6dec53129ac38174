small_site
pinned
served_catalog <<<'- { type: File, title: /srv/plain, parameters: { content: x } }'
pull
tries() { echo "tries: $(requests | grep -c catalog/)"; }
: >/run/requests

echo '== faults that pass'
faults '/catalog/ 1 hangup' '/catalog/ 1 status 502'
pull
tries

echo '== Retry-After is waited for'
faults '/catalog/ 1 status 503 2'
before=$(date +%s%3N)
pull
echo "waited: $(($(date +%s%3N) - before >= 2000))"
tries

echo '== but not for an hour; the cached catalog is no success'
faults '/catalog/ * status 429 3600'
pull
said 'asks to be left alone for 3600 s'
tries
reported
$TOOL status >/dev/null
echo "status: exit $?"
jq -c '[.status, .server.cachedCatalog]' /var/lib/catalog-agent/last_run_report.json

echo '== nor for ever'
faults "/catalog/ * status 503 $(date -u -d tomorrow '+%a, %d %b %Y %T GMT')"
pull --test
tries
faults '/catalog/ * status 503 0'
pull --test
tries
faults '/catalog/ * status 504'
pull --test
tries

echo '== a compile error is not tried again'
faults '/catalog/ * status 500'
pull
tries

echo '== a report that is refused fails the run'
faults '/report/ * status 400'
pull
log

echo '== neither the CA nor the node request is needed for a catalog'
touch -d '2 days ago' $SSL/crl.pem
rm /var/cache/puppet/public/last_run_summary.yaml
faults '/puppet-ca/ * status 503 3600' '/node/ * status 504'
pull
reported
