small_site
install -D -m 644 $SITE/ca/ca.pem $SSL/certs/ca.pem
served_catalog <<'END'
- { type: File, title: /srv/a, tags: [first], parameters: { content: a } }
- { type: File, title: /srv/b, tags: [second], parameters: { content: b } }
END
conf() { printf '%s\n' 'key_type = ec' "$@" >/etc/puppet/puppet.conf; }

echo '== noop'
conf '[agent]' 'noop = true' '[main]' 'noop = false' 'prerun_command = touch /srv/pre'
pull
reported
ls /srv /var/lib/catalog-agent 2>/dev/null | grep -vE '^(/|$)'
jq .values.clientnoop $SITE/facts.json
conf 'noop = yes'
pull
log

echo '== tags, and commands around the run'
conf 'noop = true' 'tags = first' 'prerun_command = ls /srv >/run/pre' 'postrun_command = ls /srv >/run/post'
pull --no-noop
echo "before: $(</run/pre), after: $(</run/post)"
conf 'prerun_command = false'
pull
reported
conf 'skip_tags = second' 'postrun_command = false'
pull
reported
ls /srv

echo '== refused by name'
conf '[agent]' 'facts_terminus = yaml'
pull
log

echo '== other servers'
start_server 8141
conf 'server_list = puppet:1, spare:8141, puppet' 'report_server = puppet' 'http_extra_headers = X-Site: north' 'node_name_fact = hostname' \
  'include_legacy_facts = true'
: >/run/requests
pull
requests
jq -r '.["x-site"]' $SITE/headers.json
jq -r '.server_used, .host' $SITE/report.json
reported
conf 'server_list = spare:8141, puppet'
faults '/status/ * status 503'
rm /var/cache/puppet/public/last_run_summary.yaml
pull
requests
reported
faults
conf 'server_list = puppet:1' 'report = false'
pull --server puppet
reported

echo '== held to the cached catalog'
served_catalog <<<'- { type: File, title: /srv/c, parameters: { content: c } }'
conf 'use_cached_catalog = true'
rm /srv/a
pull
reported
ls /srv
pull --test
ls /srv

echo "== Puppet's cached catalog is kept current, and its summary readable"
puppets=/var/cache/puppet/client_data/catalog/$NODE.json
install -D -m 600 /dev/null $puppets
chgrp adm /var/cache/puppet/public/last_run_summary.yaml
pull --no-use-cached-catalog
jq -r '.resources[].title' $puppets
stat -c %G /var/cache/puppet/public/last_run_summary.yaml

echo '== the name that Puppet had from DNS serves only a host that knows no domain'
echo '127.0.0.1 localhost puppet' >/etc/hosts
$TOOL facts --no-facter clientcert | jq -r .clientcert
hostname web01.other.test
$TOOL facts --no-facter clientcert | jq -r .clientcert
