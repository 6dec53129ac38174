# Manifests that were taken back are refused, though each compile has another version, until they change.
without_facts
echo 'file { "/srv/a": content => "a" } -> exec { "/bin/false": }' >site.pp
apply site.pp --rollback
show /srv/a
sed -i '1i # A comment changes nothing.' site.pp
apply site.pp --rollback
said 'the catalog has not changed since'
sed -i s/false/true/ site.pp
apply site.pp --rollback
