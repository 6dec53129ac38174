# A server that says nothing costs one wait, however many files lie on it, and a signal ends the wait.
serve
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/a, /srv/b], parameters: { source: "http://127.0.0.1:8080/silent/a" } }
- { type: file, title: /srv/c, parameters: { content: "" } }
YAML
WRAP='timeout --preserve-status 3' apply site.yaml; said 'interrupted by SIGTERM'
apply site.yaml; log
