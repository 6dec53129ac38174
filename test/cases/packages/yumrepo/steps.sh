# Repositories are edited where they are, and dnf reads what was declared. The other lines stay byte for byte.
mkdir -p /etc/yum.repos.d /etc/dnf/vars; echo 9 >/etc/dnf/vars/releasever; cd /etc/yum.repos.d
printf '%s\n' '# Vendor' '[base]' 'name = Base' 'baseurl = file:///a' '    file:///b' '#mirrorlist=x' 'enabled=1' 'countme=1' 'cost=5' '' \
  '[debug]' 'baseurl=file:///c' '' '# The sources' '[source]' 'baseurl=file:///d' >vendor.repo; chmod 640 vendor.repo
printf '[old]\nbaseurl=file:///e\n' >old.repo; printf '[stray]\nbaseurl=file:///f\n' >stray.repo; cp stray.repo stray.repo.rpmsave
printf '[paid]\r\nbaseurl=https://me:hunter2@example.test/\r\npassword=hunter3' >paid.repo
catalog /run/site.yaml <<'YAML'
- { type: yumrepo, title: base, parameters: { descr: Base, baseurl: "file:///z", enabled: false, cost: absent, priority: 5 } }
- { type: yumrepo, title: debug, parameters: { ensure: absent } }
- { type: yumrepo, title: old, parameters: { ensure: absent } }
- { type: yumrepo, title: source }
- { type: yumrepo, title: paid, parameters: { baseurl: "https://example.test/", password: hunter4, proxy: _none_ } }
- { type: yumrepo, title: new, parameters: { gpgcheck: 1, descr: New, baseurl: "file:///g\nfile:///h", exclude: "x*\ngpgcheck=0" } }
- { type: resources, title: yumrepo, parameters: { purge: true } }
YAML
predicts /run/site.yaml --show-diff; grep -c hunter /run/all.log /var/lib/catalog-agent/last_run_report.json; apply /run/site.yaml; tree .
/usr/bin/python3 -c 'import dnf; base = dnf.Base(); base.conf.releasever = "9"; base.read_all_repos()
for id, repo in sorted(base.repos.items()): print(id, repo.enabled, repo.gpgcheck, *repo.baseurl)'
$TOOL resource yumrepo >/run/all.yaml; grep -c hunter /run/all.yaml; apply /run/all.yaml

echo '# A purged directory keeps the declared ones, and text cannot start another repository'
catalog /run/site.yaml <<'YAML'
- { type: file, title: /etc/yum.repos.d, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: yumrepo, title: new, parameters: { enabled: 1 } }
YAML
apply /run/site.yaml; apply /run/site.yaml; ls
catalog /run/site.yaml <<<'- { type: yumrepo, title: new, parameters: { gpgkey: "file:///k\n[other]" } }'; apply /run/site.yaml
