# expected.txt was recorded from Puppet 7.23.
# A source on the web is fetched once, and again when it changes. A failure leaves the old file.
serve; echo one >/run/www/a; echo 'k=v' >/run/www/b; touch -d 2020-01-01 /run/www/*
echo local >/srv/fallback
downloads() { echo "downloads: $(grep -c '^GET .*/a 200' /run/requests)"; : >/run/requests; }
apply site.json; show /srv/{dated,moved,summed,checked,second}; downloads
apply site.json; downloads
echo two >/run/www/a; touch -d tomorrow /run/www/a
apply site.json; show /srv/{dated,moved,summed,checked}
apply bad.json; show /srv/{dated,moved,summed}
