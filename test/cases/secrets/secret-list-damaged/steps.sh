# Once the list of secret files is damaged, no diff shows.
catalog one.yaml <<'E'
- {type: file, title: /srv/app.conf, parameters: {content: "password=hunter2hunter2\nport=1\n", show_diff: false}}
E
catalog two.yaml <<'E'
- {type: file_line, title: port, parameters: {path: /srv/app.conf, line: "port=${{ n }}", match: "^port="}}
E
apply one.yaml
# The hand edit that the manual invites, with a comma left behind.
sed -i 's/"\]/",]/' /var/lib/catalog-agent/secret-files.json
apply two.yaml --show-diff --var n=2
said hunter2
apply two.yaml --show-diff --var n=3
said hunter2
