# A command writes a declared repository's file after one purge has run. A later purge spares that file.
mkdir -p /srv/early /etc/yum.repos.d; touch /srv/early/stale /etc/yum.repos.d/stale.repo
printf '[extra]\nbaseurl=http://repo.example.test/\n' >/run/vendor.repo
catalog site.yaml <<'YAML'
- { type: file, title: /srv/early, parameters: { ensure: directory, recurse: true, purge: true, before: "Exec[vendor]" } }
- { type: exec, title: vendor, parameters: { command: /usr/bin/cp /run/vendor.repo /etc/yum.repos.d, creates: /etc/yum.repos.d/vendor.repo } }
- { type: file, title: /etc/yum.repos.d, parameters: { ensure: directory, recurse: true, purge: true, require: "Exec[vendor]" } }
- { type: yumrepo, title: extra, parameters: { enabled: "1" } }
YAML
apply site.yaml; ls /etc/yum.repos.d; cat /etc/yum.repos.d/*; apply site.yaml
