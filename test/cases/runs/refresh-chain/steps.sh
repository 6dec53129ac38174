# expected.txt was recorded from Puppet 7.23.
# A refresh passes a link whose guard holds it back, and comes on top of an exec's ordinary run.
apply site.json; cat /run/events
