# expected.txt was recorded from Puppet 7.23.
# A downgrade, an upgrade, a removal and a hold, from a repository on local disk.
for name in alpha beta; do deb $name 1.0; deb $name 2.0; done; deb gamma 1.0; deb delta 1.0 'Recommends: extra'; deb extra 1.0; publish
dpkg -i /srv/repo/{alpha_2.0,beta_1.0,gamma_1.0}.deb >/dev/null
apply site.json; installed alpha beta gamma delta extra
apply site.json
