# A declared package that came in as a dependency is not left for dnf's autoremove, unless the run is rolled back.
rm /etc/os-release; printf '%s\n' 'NAME="Rocky Linux"' ID=rocky 'ID_LIKE="rhel centos fedora"' >/etc/os-release
rpm_package one 1-1; rpm_package two 1-1; rpm_package suite 1-1 'Requires: one, two'; publish_rpms
dnf -qy install suite >/dev/null; rpm -e suite 2>/dev/null
catalog site.yaml <<<'- { type: package, title: [one, two] }'
apply site.yaml --rollback --check /bin/false; dnf -q repoquery --unneeded --qf '%{name}'
$TOOL enable >/dev/null; apply site.yaml; log | grep -o '.*manual'; dnf -q repoquery --unneeded --qf '%{name}'
