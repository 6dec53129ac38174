# expected.txt was recorded from Puppet 7.23.
# Installing and purging a real package.
mkdir -p /run/deb/{DEBIAN,etc}
printf 'Package: demo-tool\nVersion: 1.0\nArchitecture: all\nMaintainer: none\nDescription: demo\n' >/run/deb/DEBIAN/control
echo stock >/run/deb/etc/demo-tool.conf; echo /etc/demo-tool.conf >/run/deb/DEBIAN/conffiles
dpkg-deb -b /run/deb /srv/demo-tool.deb >/dev/null
apply site.json; dpkg-query -W demo-tool; show /etc/demo-tool.conf
apply site.json
apply purge.json; show /etc/demo-tool.conf
