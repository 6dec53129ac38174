# A file that its own subscriber deletes is named and left, so the import runs once.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/seed.sql, parameters: { content: "insert\n", notify: "Exec[import]" } }
- { type: exec, title: import, parameters: { command: /bin/cat /srv/seed.sql >>/run/db && /bin/rm /srv/seed.sql, refreshonly: true } }
YAML
apply site.yaml; said 'File[/srv/seed.sql]: its subscriber Exec[import] has changed it'; cat /run/db; show /srv/seed.sql
