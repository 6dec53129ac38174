# expected.txt was recorded from Puppet 7.23.
# Merging JSON or YAML fragments keeps large integers exact, and a float a float.
apply site.json
show /srv/app.json /srv/app.yaml
apply site.json
