# With dnf, an undo reinstalls what the run removed and downgrades on request. An edited config file is named.
rm /etc/os-release; printf '%s\n' 'NAME="Rocky Linux"' ID=rocky 'ID_LIKE="rhel centos fedora"' >/etc/os-release
printf '%s\n' '%config /etc/app.conf' %install 'mkdir -p %{buildroot}/etc; echo stock >%{buildroot}/etc/app.conf' >/run/sections
rpm_package app 1-1 'Requires: lib'; rpm_package lib 1-1; rpm_package tool 1-1; rpm_package tool 2-1; publish_rpms
dnf -qy install app tool-1 >/dev/null; echo mine >/etc/app.conf
catalog site.yaml <<'END'
- { type: package, title: lib, parameters: { ensure: purged } }
- { type: package, title: tool, parameters: { ensure: latest } }
END
apply site.yaml; rpms
undo --downgrade; log ^Error | grep -o 'rpm has.*'; rpms; dnf -q repoquery --userinstalled --qf '%{name}'
