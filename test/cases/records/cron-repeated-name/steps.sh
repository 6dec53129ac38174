# Jobs that share a name become one, or all go.
twice() { printf '# Puppet Name: report\n5 * * * * /bin/old\n%.0s' 1 2 | crontab -u root -; }
catalog site.yaml <<<'- { type: cron, title: report, parameters: { command: /bin/new } }'
catalog gone.yaml <<<'- { type: cron, title: report, parameters: { ensure: absent } }'
for name in site gone; do twice; apply $name.yaml; crontab -u root -l | grep /bin/ || echo 'no job'; done
