# The server's content changes during the run. A file and a fragment keep what they fetched, though a command follows them.
mkdir -p /run/www; echo first >/run/www/f; serve
catalog site.yaml <<YAML
- { type: file, title: /srv/f, parameters: { source: "http://127.0.0.1:8080/bare/f" } }
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, source: "http://127.0.0.1:8080/bare/f" } }
- { type: exec, title: later, parameters: { command: /bin/echo the second >/run/www/f } }
YAML
apply site.yaml; cat /srv/f /srv/whole
