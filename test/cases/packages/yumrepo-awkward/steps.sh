# Tokens, a mode in the same run, flags in another spelling, a target, a link, and a file that dnf cannot read.
mkdir -p /etc/yum.repos.d; cd /etc/yum.repos.d
printf '[cloud]\nbaseurl=https://OLDTOKEN:@example.test/\n[next]\nbaseurl=https://NEXTTOKEN@example.test/\n' >cloud.repo
printf '[vendor]\nenabled=1\n' >vendor.repo; printf '[linked]\nenabled=1\n' >/srv/linked; ln -s /srv/linked linked.repo
catalog /run/site.yaml <<'YAML'
- { type: file, title: /etc/yum.repos.d/site.repo, parameters: { mode: "0640" } }
- { type: yumrepo, title: paid, parameters: { target: site, password: hunter2, gpgkey: ["file:///a", "file:///b"] } }
- { type: yumrepo, title: cloud, parameters: { baseurl: "https://NEWTOKEN:@example.test/" } }
- { type: yumrepo, title: vendor, parameters: { enabled: true } }
- { type: yumrepo, title: linked, parameters: { ensure: absent } }
YAML
apply /run/site.yaml --show-diff; said TOKEN; log site.repo; apply /run/site.yaml; show site.repo vendor.repo /srv/linked
echo junk >>vendor.repo; catalog /run/site.yaml <<<'- { type: yumrepo, title: vendor, parameters: { enabled: 0 } }'
apply /run/site.yaml; log Error
