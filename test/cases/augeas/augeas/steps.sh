# expected.txt was recorded from Puppet 7.23.
# A file found by context or named with its lens; quoting, predicates and onlyif.
printf '# tuning\nvm.swappiness=1\n' >/etc/sysctl.conf; printf 'OLD=1\nKEPT=yes # note\n' >/srv/vars; echo '192.0.2.7 nas n' >/srv/hosts
apply site.json --noop >/dev/null; show /srv/vars
apply site.json; show /etc/sysctl.conf /srv/vars /srv/hosts
apply site.json
