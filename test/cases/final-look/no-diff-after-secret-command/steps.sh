# A command puts its secret into a managed file. The repair shows no diff of it.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/app.conf, parameters: { content: "pw=\n" } }
- { type: exec, title: fill, parameters: { command: !sensitive "/bin/echo pw=$(echo hunter | tr u o) >/srv/app.conf" } }
YAML
apply site.yaml --show-diff; said 'File[/srv/app.conf] content: changed'; said honter
