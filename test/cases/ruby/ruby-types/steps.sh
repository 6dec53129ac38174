# expected.txt was recorded from Puppet 7.23.
# A module's types, provider and function beside the agent's own: order, refreshes, prefetch, purges and generated files.
mkdir /srv/entries; echo -n old >/srv/entries/stale; echo -n old >/srv/entries/second; echo t0k3n >/run/token
before=$(tree /srv); with_ruby site.json --noop >/dev/null; [[ $(tree /srv) == "$before" ]] && echo 'the dry run changed nothing'
rm /run/prefetched
with_ruby site.json; tree /srv; cat /run/prefetched; said t0k3n
with_ruby site.json
