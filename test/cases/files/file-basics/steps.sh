# expected.txt was recorded from Puppet 7.23.
# Content, modes, owners, links, and turning one kind of file into another.
mkdir -p /srv/t/{present,was-dir/sub,gone-dir/sub}
for name in symbolic setuid keeps-mode no-replace gone; do echo old >/srv/t/$name; done
chown bin:bin /srv/t/keeps-mode; chmod 640 /srv/t/keeps-mode
echo origin >/srv/origin
ln -s /srv/origin /srv/t/was-link
apply site.json; tree /srv/t; show /srv/origin
apply site.json
