# expected.txt was recorded from Puppet 7.23.
# A cross product through a defined type; parents declared last are still made first.
apply site.json; tree /var/extlogs
apply site.json
