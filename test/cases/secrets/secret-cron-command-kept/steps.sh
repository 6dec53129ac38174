# A command that was once sensitive does not show when only its schedule changes.
catalog one.yaml <<'E'
- {type: cron, title: dump, parameters: {command: !sensitive "/bin/dump -phunter2hunter2", minute: 1}}
E
catalog two.yaml <<'E'
- {type: cron, title: dump, parameters: {minute: 2}}
E
apply one.yaml
apply two.yaml
said hunter2
grep -rl hunter2 /var/lib/catalog-agent --exclude-dir=backups || echo 'no report has it'
