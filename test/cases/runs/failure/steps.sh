# expected.txt was recorded from Puppet 7.23.
# A failure skips what depends on it and nothing else.
apply site.json
said 'table is locked'; said nosuchuser
show /srv/needs-it /srv/needs-that /srv/independent /srv/no
apply site.json
