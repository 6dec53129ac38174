# expected.txt was recorded from Puppet 7.23.
# dnf: versions with epochs, ranges, latest, architectures, provided names, files, and both kinds of removal.
# Puppet cannot read a database that holds only one name.
for name in base1 base2; do rpm_package $name 1-1; done; rpm -i /srv/rpms/* 2>/dev/null
for version in 1.0-1 1.0-2 1.5~rc1-1 1.5-1 1:0.9-1; do rpm_package tool $version; done
for version in 1.0-1 1.5-1 2.0-1; do rpm_package ranged $version; rpm_package fresh $version; done
for ARCH in x86_64 i686; do rpm_package wide 1.0-1; rpm_package wide 1.1-1; done; unset ARCH
rpm_package mailer 3-1 'Provides: mta, perl(Mail::Send)'; rpm_package needy 1-1 'Requires: tool'
rpm_package loose 4-1 'Requires: needy'; mv /srv/rpms/loose-4-1.noarch.rpm /srv/loose.rpm
publish_rpms; rpm -i /srv/rpms/{fresh-1.0,ranged-2.0}-1.noarch.rpm 2>/dev/null
for catalog in first second third; do apply $catalog.json; rpms; apply $catalog.json; done
apply absent.json; rpms
apply purged.json; rpms; apply purged.json
