# --tags leaves no check out, and --skip-tags does.
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: a, tag: web } }
- { type: check, title: never, parameters: { command: /bin/false } }
END
apply site.yaml --tags web
apply site.yaml --skip-tags check
