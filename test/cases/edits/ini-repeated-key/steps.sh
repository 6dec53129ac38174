# expected.txt was recorded from Puppet 7.23.
# A repeated key whose last line already has the wanted value is in sync, and its other lines stay.
printf '%s\n' '[PHP]' 'extension=curl' 'extension=mbstring' 'extension=redis' >/srv/php.ini
apply site.json
show /srv/php.ini
