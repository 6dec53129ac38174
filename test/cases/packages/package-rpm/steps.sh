# expected.txt was recorded from Puppet 7.23.
# rpm alone: it installs from files, in either direction, and does not fetch what they need.
# Puppet cannot read a database that holds only one name.
for name in base1 base2; do rpm_package $name 1-1; done; rpm -i /srv/rpms/* 2>/dev/null
for version in 1.0-1 2.0-1; do rpm_package tool $version; rpm_package kern $version; done
rpm_package needy 1-1 'Requires: nowhere'; rpm -i /srv/rpms/kern-* 2>/dev/null
for catalog in present latest older; do apply $catalog.json; rpms; apply $catalog.json; done
apply needy.json; rpms
apply absent.json; rpms; apply absent.json
