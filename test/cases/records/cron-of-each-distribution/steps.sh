# Cron's spool is found where Debian, SUSE and Red Hat have it. The other two are imitated on this host.
become() { rm /etc/os-release; printf '%s\n' "NAME=\"$1\"" "ID=$2" "ID_LIKE=\"$3\"" >/etc/os-release; }
catalog cron.yaml <<'YAML'
- { type: cron, title: job, parameters: { command: "true", environment: MAILTO= } }
YAML
jobs_in() { grep -rl MAILTO /var/spool/cron | xargs; }

echo "# Debian 12's cron cannot read an empty setting, and without cron the directory above its spool is no spool"
sed -i '/^Package: cron$/,/^$/s/^Version: .*/Version: 3.0pl1-162/' /var/lib/dpkg/status
apply cron.yaml; rm -r /var/spool/cron/crontabs /usr/bin/crontab; apply cron.yaml; log Error

echo '# SUSE'
become SLES sles suse; apply cron.yaml; log Error
mkdir /var/spool/cron/tabs; apply cron.yaml; jobs_in; rm -r /var/spool/cron/tabs

echo '# Red Hat'
become 'Red Hat Enterprise Linux' rhel fedora; apply cron.yaml; jobs_in; apply cron.yaml
