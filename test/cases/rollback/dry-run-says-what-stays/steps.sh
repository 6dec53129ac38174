# The dry run of a rollback names what could not be taken back, and nothing else.
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: a } }
- { type: exec, title: migrate, parameters: { command: /bin/true } }
END
apply site.yaml --noop; log Warning
apply site.yaml --noop --rollback; log Warning
apply site.yaml --noop --confirm 1m; log Warning
ls /var/lib/catalog-agent 2>/dev/null
