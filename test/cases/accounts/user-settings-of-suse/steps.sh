# On SUSE, imitated on this host, the shadow tools' settings are under /usr/etc too.
become() { rm /etc/os-release; printf '%s\n' "NAME=\"$1\"" "ID=$2" "ID_LIKE=\"$3\"" >/etc/os-release; }
become SLES sles suse
mkdir -p /usr/etc/{default,skel,login.defs.d} /etc/login.defs.d; rm /etc/login.defs /etc/default/useradd
printf '%s\n' 'UID_MIN 1000' 'HOME_MODE 0750' >/usr/etc/login.defs; echo HOME=/srv >/usr/etc/default/useradd; echo stock >/usr/etc/skel/.vendor
echo 'UID_MIN 9000' >/usr/etc/login.defs.d/site.defs; echo 'UID_MIN 5000' >/etc/login.defs.d/site.defs
printf '%s\n' 'low:x:4000:100::/:/bin/sh' 'high:x:6000:100::/:/bin/sh' >>/etc/passwd
catalog users.yaml <<'YAML'
- { type: user, title: ada, parameters: { ensure: present, managehome: true } }
- { type: file, title: /srv/ada, parameters: { mode: "0700" } }
- { type: file, title: /srv/ada/.vendor, parameters: { ensure: absent } }
- { type: resources, title: user, parameters: { purge: true, unless_system_user: true } }
YAML
apply users.yaml --noop; log 'ada|low|high'
