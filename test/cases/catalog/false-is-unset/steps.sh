# expected.txt was recorded from Puppet 7.23.
# `false` leaves these parameters unmanaged, a list of one is its item, and a bare group is made.
useradd -c 'Ada L' -s /bin/bash -u 3001 ada; echo old >/srv/conf; chown ada /srv/conf
apply site.json
getent passwd ada; getent group auditors | cut -d: -f1; show /srv/conf /srv/conf.puppet-bak /srv/ran /srv/libz.so
apply site.json
