# A job moves to its new user with what the catalog leaves out, and goes from there once it is absent.
useradd app
jobs() { grep -r /srv/report /var/spool/cron/crontabs | sed 's|.*/crontabs/||' | sort; }
declared() { catalog site.yaml <<<"- { type: cron, title: ${title:-report}, parameters: { $1 } }"; }
declared 'command: /srv/report, hour: 3, minute: 0'; apply site.yaml
declared 'command: /srv/report, user: app'; predicts site.yaml; jobs; apply site.yaml
declared 'ensure: absent'; apply site.yaml; jobs
# So does a job that was adopted, and has no name in the crontab.
echo '0 4 * * * /srv/report' | crontab -
title="root line 1"
declared 'command: /srv/report, hour: 4'; apply site.yaml
declared 'command: /srv/report, hour: 4, user: app'; apply site.yaml; jobs
