# expected.txt was recorded from Puppet 7.23.
# A dependency cycle is named and nothing is applied.
apply site.json
said cycle; said 'File[/srv/one]'; said 'File[/srv/two]'; said 'Exec[three]'
show /srv/bystander
