# Names and versions that only rpm has, and what dnf does that was not asked for.
rm /etc/os-release; echo ID=fedora >/etc/os-release
for ARCH in x86_64 i686; do rpm_package wide 1-1; done; unset ARCH
for version in 1-1 2-1 3-1; do rpm_package kern $version 'Provides: installonlypkg(kernel)'; done
rpm_package svc 1-1; rpm_package svc 2-1; rpm_package svc 3-1 'Requires: nowhere'
rpm_package nginx 1-1; rpm_package lettered v1.2-1; rpm_package ep 2:1~rc1-1
rpm_package old 1-1; rpm_package new 2-1 'Obsoletes: old < 2'
publish_rpms; rpm -i /srv/rpms/{wide*,kern-[13]*,svc-1*} 2>/dev/null
export GNUPGHOME=/run/gnupg; mkdir -m 700 $GNUPGHOME
gpg -q --batch --passphrase '' --quick-gen-key 'Example nginx signing key <key@example.test>' rsa2048 2>/dev/null
gpg -a --export >/run/key.asc; rpm --import /run/key.asc
catalog site.yaml <<'YAML'
- { type: package, title: nginx }
- { type: package, title: lettered, parameters: { ensure: v1.2-1 } }
- { type: package, title: "ep-2:1~rc1-1" }
- { type: package, title: wide, parameters: { ensure: absent } }
- { type: package, title: kern, parameters: { ensure: 2-1 } }
YAML
apply site.yaml; apply site.yaml; rpms | sed 's/ gpg-pubkey[^ ]*//'
for package in 'title: old' 'title: svc, parameters: { ensure: latest, install_options: --nobest }' 'title: kern, parameters: { ensure: absent }'; do
  catalog site.yaml <<<"- { type: package, $package }"; apply site.yaml; log '^(Package|Warning|Error)'
done
catalog site.yaml <<<'- { type: package, title: "php-*" }'; apply site.yaml; apply site.yaml --skip-unsupported >/dev/null; log '^Error'
catalog site.yaml <<<'  [{ type: package, title: one, parameters: { name: svc, provider: dnf } }, { type: package, title: svc }]'
apply site.yaml; said 'already declared'

echo "# dnf's errors quote a repository's settings"
printf '%s\n' gpgcheck=1 username=bob password=hunter2 >>/etc/yum.repos.d/local.repo; sed -i /gpgcheck=0/d /etc/yum.repos.d/local.repo
rpm -e nginx; catalog site.yaml <<<'- { type: package, title: nginx }'; apply site.yaml; said hunter2
