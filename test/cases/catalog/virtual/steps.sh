# expected.txt was recorded from Puppet 7.23.
# Only realized resources reach the host.
apply site.json
account ada; account bob; account cyd; keys /home/ada/.ssh/authorized_keys
