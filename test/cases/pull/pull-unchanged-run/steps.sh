# What an ordinary run costs the server, and what it leaves for other tools.
small_site
pinned
served modules/app/motd <<<hello
served modules/app/conf/a <<<a
served_catalog <<'END'
- { type: File, title: /srv/motd, parameters: { source: "puppet:///modules/app/motd" } }
- { type: File, title: /srv/issue, parameters: { source: "puppet:///modules/app/motd" } }
- { type: File, title: /srv/conf, parameters: { source: "puppet:///modules/app/conf", recurse: true } }
END
pull
reported
: >/run/requests
: >$SITE/connections
pull
requests
echo "connections: $(wc -l <$SITE/connections)"
reported
jq -c '[(.resource_statuses | length), .metrics.resources.values[0]]' /run/report.json
pull --set exclude_unchanged_resources=false
jq '.resource_statuses | length' $SITE/report.json
stat -c '%n %a' $SSL $SSL/{crl.pem,certs/*,private_keys,private_keys/*} /var/lib/catalog-agent/catalog-*
jq .version /var/lib/catalog-agent/catalog-*
cat /var/cache/puppet/state/{classes,resources}.txt
grep -A3 ^application /var/cache/puppet/public/last_run_summary.yaml
ls /var/cache/puppet/state

echo '== only what differs is fetched, and only drift is corrective'
echo drift >/srv/issue
served modules/app/conf/a <<<b
pull
log
requests | grep content
