# A job is not added while another user has the same one, of which the agent knows nothing.
useradd app; printf '# Puppet Name: report\n0 3 * * * /srv/report\n' | crontab -
jobs() { grep -r /srv/report /var/spool/cron/crontabs | sed 's|.*/crontabs/||' | sort; }
catalog site.yaml <<<'- { type: cron, title: report, parameters: { command: /srv/report, minute: 0, user: app } }'
apply site.yaml; said 'crontab -e -u root'; jobs
crontab -r; apply site.yaml; jobs
