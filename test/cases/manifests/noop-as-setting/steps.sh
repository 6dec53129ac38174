# A noop on the command line changes nothing, whatever a resource says.
without_facts
echo 'file { "/srv/a": content => "a", noop => false }' >site.pp
apply site.pp --set noop=true; show /srv/a
