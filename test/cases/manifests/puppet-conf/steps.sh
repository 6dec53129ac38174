# expected.txt was recorded from Puppet 7.23.
# puppet.conf's noop and skip_tags hold for code on stdin and on the command line, and a resource or a flag beats noop.
without_facts 'noop = true' 'skip_tags = late'
code='file { "/srv/a": content => "a" } file { "/srv/b": content => "b", tag => late }'
echo "$code" | $TOOL apply >>/run/all.log 2>&1
echo "exit $?"
show /srv/{a,b}
$TOOL apply -e "$code file { '/srv/c': content => 'c', noop => false }" >>/run/all.log 2>&1
show /srv/{a,c}
$TOOL apply --no-noop --detailed-exitcodes -e "$code" >>/run/all.log 2>&1
echo "exit $?"
show /srv/{a,b}
