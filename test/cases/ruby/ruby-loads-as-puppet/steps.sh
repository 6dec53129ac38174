# expected.txt was recorded from Puppet 7.23.
# A module finds Puppet's library as it does under Puppet, although less of it is loaded at first.
no_cloud
apply site.pp --modulepath modules
cat /srv/seen
