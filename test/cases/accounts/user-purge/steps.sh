# expected.txt was recorded from Puppet 7.23.
# Purging undeclared accounts spares declared, system and listed ones, and keeps home directories.
useradd -u 4500 -N kept; useradd -u 4501 -N -m stray; useradd -u 4502 -N listed
apply site.json
for name in root daemon kept stray listed; do id -u $name 2>/dev/null || echo "no $name"; done
ls -d /home/stray
