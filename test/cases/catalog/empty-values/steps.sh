# expected.txt was recorded from Puppet 7.23.
# Empty values that Puppet passes over do not refuse the catalog.
apply site.json
show /srv/a /srv/b
