# A job fails for as long as another line makes cron ignore the crontab, unless the same run removes that line.
echo '61 * * * * /bin/odd' >/var/spool/cron/crontabs/root
catalog site.yaml <<<'- { type: cron, title: report, parameters: { command: /srv/report, minute: 0 } }'
apply site.yaml; apply site.yaml; log ^Error
crontab -n /var/spool/cron/crontabs/root >/dev/null 2>&1 || echo 'cron rejects the crontab'
echo '- { type: resources, title: cron, parameters: { purge: true } }' >>site.yaml; apply site.yaml
