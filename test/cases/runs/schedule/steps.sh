# expected.txt was recorded from Puppet 7.23.
# A resource that is not due is passed over, and what depends on it is still applied.
apply site.json; cat /srv/ran; rm /srv/ran
apply site.json; cat /srv/ran; rm /srv/ran
apply site.json --ignoreschedules; cat /srv/ran
