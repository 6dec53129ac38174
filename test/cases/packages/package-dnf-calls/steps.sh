# On a Red Hat host dnf is the default. Neighbours share a call, and an unchanged run asks rpm and dnf one question each.
rm /etc/os-release; printf '%s\n' 'NAME="Rocky Linux"' ID=rocky 'ID_LIKE="rhel centos fedora"' >/etc/os-release
for name in one two three; do rpm_package $name 1-1; done; rpm_package three 2-1
rpm_package mailer 3-1 'Provides: mta'; publish_rpms; rm /etc/yum.repos.d/*
for tool in rpm dnf; do stand_in $tool <<<"echo $tool \$(grep -oE -- '--(all|erase|installed)|^(install|upgrade|check-update|one|two|three|mta)\$' <(printf '%s\n' \"\$@\")) >>/run/calls; exec /usr/bin/$tool \"\$@\""; done
calls() { sed 's/^/  /' /run/calls; : >/run/calls; }
catalog site.yaml <<'YAML'
- { type: yumrepo, title: local, parameters: { baseurl: "file:///srv/rpms", gpgcheck: 0 } }
- { type: package, title: one }
- { type: package, title: two }
- { type: package, title: three, parameters: { ensure: "1-1" } }
- { type: package, title: mta }
YAML
predicts site.yaml; calls; apply site.yaml; calls; rpms; : >/run/calls

echo '# A changed file brings no second question, but a command that removes a package does'
catalog site.yaml <<'YAML'
- { type: package, title: one, parameters: { ensure: latest } }
- { type: file, title: /srv/between, parameters: { content: x } }
- { type: package, title: three, parameters: { ensure: latest } }
- { type: exec, title: /usr/bin/rpm -e two }
- { type: package, title: two }
YAML
apply site.yaml; calls; log Package

echo '# A package that only provides the name is removed only on request'
catalog site.yaml <<<'- { type: package, title: mta, parameters: { ensure: absent } }'; apply site.yaml
catalog site.yaml <<<'- { type: package, title: mta, parameters: { ensure: absent, allow_virtual: true } }'; apply site.yaml; rpms
$TOOL resource package >all.yaml; grep -c ensure all.yaml; apply all.yaml

echo '# No success is claimed for what did not happen'
catalog site.yaml <<'YAML'
- { type: package, title: one, parameters: { ensure: absent, uninstall_options: --test } }
- { type: package, title: mailer, parameters: { install_options: --downloadonly } }
- { type: package, title: two, parameters: { mark: hold } }
- { type: yumrepo, title: down, parameters: { baseurl: "file:///srv/nowhere", skip_if_unavailable: 0 } }
- { type: package, title: three, parameters: { ensure: latest } }
YAML
apply site.yaml; log '^(Error|Warning)'
