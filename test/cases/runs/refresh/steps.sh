# expected.txt was recorded from Puppet 7.23.
# Two changes cause one refresh, through classes and along a chain; no change causes none.
apply site.json; cat /run/events
apply site.json; cat /run/events
echo drift >/etc/app-b.conf
apply site.json --noop >/dev/null; cat /run/events
apply site.json; cat /run/events
