# expected.txt was recorded from Puppet 7.23.
# A plain guard or status command that searches the process list does not find a shell that is running it.
apply site.json
show /srv/by-unless /srv/by-onlyif /srv/by-status
await pgrep -f '^reportd'
rm -f /srv/by-*
apply site.json
show /srv/by-unless /srv/by-onlyif /srv/by-status
