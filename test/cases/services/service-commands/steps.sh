# expected.txt was recorded from Puppet 7.23.
# With no restart command a refresh stops and starts; a service that is not running is left so.
touch /run/{up,down}
apply site.json; cat /run/events
apply site.json
