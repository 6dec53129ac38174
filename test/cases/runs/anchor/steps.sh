# expected.txt was recorded from Puppet 7.23.
# An anchor changes nothing, and passes a refresh on.
apply site.json; cat /run/events
apply site.json
