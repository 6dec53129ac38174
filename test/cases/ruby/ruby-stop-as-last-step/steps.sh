# A stop that leaves nothing undone is a success. The type gets the catalog's raw bytes as they are.
printf '{"classes":[],"edges":[],"resources":[%b]}' \
  '{"type":"Restart","title":"/srv/restarted","parameters":{"reason":"\xe9\xc3\xa9\\\\udce9"}}' >site.json
with_ruby site.json
od -An -tx1 /srv/restarted
