# expected.txt was recorded from Puppet 7.23.
# Guards, users, environment, accepted statuses, retries and the timeout.
apply site.json
show /srv/once /tmp/who /srv/piped /srv/guarded /srv/odd '/srv/two words;$x' /srv/tries /srv/private
apply site.json
LIMIT=30 apply slow.json
