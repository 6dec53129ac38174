# expected.txt was recorded from Puppet 7.23.
# Less common values that Puppet takes do not refuse the catalog.
echo A=0 >/srv/vars
apply site.json
show /srv/{no-deadline,returns,umask,locked,joined,started,vars}
