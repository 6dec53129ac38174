# Raw bytes survive the agent's own cache, and the cache of Puppet's that it keeps current, which `apply` takes too.
small_site
pinned
cached=/var/cache/puppet/client_data/catalog/$NODE.json
install -D -m 600 /dev/null $cached
printf '[{ type: File, title: /srv/a, parameters: { content: "caf\xe9 \xc3\xa9 \xed\xb2\x80" }, sensitive_parameters: [content] }]' | served_catalog
pull
rm /srv/a
apply $cached | cut -d: -f2
od -An -tx1 /srv/a
rm /srv/a $cached
pull --use-cached-catalog
od -An -tx1 /srv/a
