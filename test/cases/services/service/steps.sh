# expected.txt was recorded from Puppet 7.23.
# A service that has just been started is not restarted too.
apply site.json; cat /run/events
apply site.json
echo drift >/etc/demo.conf
apply site.json; cat /run/events
