# expected.txt was recorded from Puppet 7.23.
# Entries are found by their first name, and what the catalog leaves out stays.
printf '%s\n' '# mine' '192.0.2.1 moved alias # note' '192.0.2.2 gone' '192.0.2.3 bare old' '192.0.2.4 other gone' >/srv/hosts
apply site.json; grep -v '^# HEADER' /srv/hosts | awk '{ $1 = $1 } 1'
apply site.json
