# The input is deleted by a command further down the chain of refreshes. The import still runs once.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/in.sql, parameters: { content: "insert\n", notify: "Exec[import]" } }
- { type: exec, title: import, parameters: { command: /bin/cat /srv/in.sql >>/run/db, refreshonly: true, notify: "Exec[clean]" } }
- { type: exec, title: clean, parameters: { command: /bin/rm /srv/in.sql, refreshonly: true } }
YAML
apply site.yaml; said 'its subscriber Exec[clean] has changed it'; cat /run/db
