# Empty values that Puppet passes over do not refuse the catalog.
apply site.json
show /srv/a /srv/b
