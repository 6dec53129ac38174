# expected.txt was recorded from Puppet 7.23.
# Merged JSON and YAML have the key order, quotes and folds that Puppet gives them.
apply site.json
cat /srv/app.yaml /srv/app.json; echo
apply site.json
