# rpm alone: it installs from files, in either direction, and does not fetch what they need.
for version in 1.0-1 2.0-1; do rpm_package tool $version; rpm_package kern $version; done
rpm_package needy 1-1 'Requires: nowhere'; rpm -i /srv/rpms/kern-* 2>/dev/null
for catalog in present latest older; do apply $catalog.json; rpms; apply $catalog.json; done
apply needy.json; rpms
apply absent.json; rpms; apply absent.json
