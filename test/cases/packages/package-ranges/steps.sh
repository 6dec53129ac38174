# expected.txt was recorded from Puppet 7.23.
# A range installs the newest version that fits, and is content with an installed one that does.
for version in 1.0 1.9 1.10 2.0; do deb alpha $version; deb beta $version; done; publish
dpkg -i /srv/repo/beta_1.9.deb >/dev/null
apply site.json; installed alpha beta
apply site.json
