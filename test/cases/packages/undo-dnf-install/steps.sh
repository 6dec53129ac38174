# With dnf, an undo removes what the run installed before the repository, unless a later package needs it.
rm /etc/os-release; printf '%s\n' 'NAME="Rocky Linux"' ID=rocky 'ID_LIKE="rhel centos fedora"' >/etc/os-release
rpm_package lib 1-1 'Provides: libx.so()(64bit)'; rpm_package other 1-1; rpm_package app 2:1-1 'Requires: lib, other'
rpm_package later 1-1 'Requires: libx.so()(64bit)'; publish_rpms; rm /etc/yum.repos.d/*
catalog site.yaml <<'END'
- { type: yumrepo, title: local, parameters: { baseurl: "file:///srv/rpms", gpgcheck: 0 } }
- { type: package, title: app }
END
apply site.yaml; rpm -i /srv/rpms/later* 2>/dev/null
undo; log ' ensure: ' | cut -d' ' -f1,2; log ^Error | grep -o '[a-z]* is left alone.*'; rpms
undo; rpms; dnf -q repoquery --userinstalled --qf '%{name}'
