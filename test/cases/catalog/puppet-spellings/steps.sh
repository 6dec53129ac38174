# expected.txt was recorded from Puppet 7.23.
# A cron environment of several lines, a package with `ensure => false` and an empty ini separator mean what they do to Puppet.
deb alpha 1.0; deb beta 1.0; publish; dpkg -i /srv/repo/alpha_1.0.deb >/dev/null
apply cron.json; crontab -l | grep -vE '^(#|$)'
apply package.json; installed alpha beta
apply ini.json; show /srv/my.cnf
