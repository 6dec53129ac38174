# On SUSE, imitated on this host, a package fails with the reason.
become() { rm /etc/os-release; printf '%s\n' "NAME=\"$1\"" "ID=$2" "ID_LIKE=\"$3\"" >/etc/os-release; }
become SLES sles suse
catalog package.yaml <<<'- { type: package, title: tool }'
mv /usr/bin/dnf /usr/bin/zypper; apply package.yaml; log Error
