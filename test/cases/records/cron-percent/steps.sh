# A job that cron would cut short fails alone. Input after a % is kept, and Puppet's job is written with a warning.
catalog site.yaml <<'END'
  - { type: cron, title: backup, parameters: { command: "tar czf /var/backups/$(date +%F).tgz /srv", hour: 2 } }
  - { type: cron, title: escaped, parameters: { command: 'date +\%F', hour: 3 } }
  - { type: cron, title: input, parameters: { command: 'mail -s "It''s late" joe%Go home.%', hour: 4 } }
END
$TOOL validate site.yaml >$LOG 2>&1; echo "validate: exit $?"
apply site.yaml; said 'leaves a $( unclosed'; crontab -l | grep -v '^#'
echo '{"classes": [], "resources": [{"type": "Cron", "title": "backup", "parameters": {"command": "date +%F"}}]}' >puppet.json
apply puppet.json; said Warning; crontab -l | tail -n 1
