# SUSE's and Red Hat's layouts, imitated on this host: os-release, cron's spool, and where the shadow tools' settings are.
become() { rm /etc/os-release; printf '%s\n' "NAME=\"$1\"" "ID=$2" "ID_LIKE=\"$3\"" >/etc/os-release; }
catalog cron.yaml <<'YAML'
- { type: cron, title: job, parameters: { command: "true", environment: MAILTO= } }
YAML
jobs_in() { grep -rl MAILTO /var/spool/cron | xargs; }

echo "# Debian's cron cannot read an empty setting, and without cron the directory above its spool is no spool"
apply cron.yaml; rm -r /var/spool/cron/crontabs /usr/bin/crontab; apply cron.yaml; log Error

echo '# SUSE'
become SLES sles suse; apply cron.yaml; log Error
mkdir /var/spool/cron/tabs; apply cron.yaml; jobs_in; rm -r /var/spool/cron/tabs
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
catalog package.yaml <<<'- { type: package, title: tool }'
mv /usr/bin/dnf /usr/bin/zypper; apply package.yaml; log Error

echo '# Red Hat'
become 'Red Hat Enterprise Linux' rhel fedora; apply cron.yaml; jobs_in; apply cron.yaml
catalog facts.yaml <<<'- { type: notify, title: "${{ facts.os.name }} ${{ facts.os.family }}" }'; apply facts.yaml; said 'RedHat RedHat'
