# A mode that is declared, that a file has already, or that a compiled catalog leaves to Puppet, stands.
echo old >/srv/existing
catalog site.yaml <<'YAML'
- { type: file, title: /srv/declared, parameters: { content: !sensitive one, mode: "0644" } }
- { type: file, title: /srv/existing, parameters: { content: !sensitive two } }
- { type: file, title: /srv/quiet, parameters: { content: three, show_diff: false } }
- { type: file, title: /srv/later.ini, parameters: { mode: "0644" } }
- { type: ini_setting, title: a, parameters: { path: /srv/later.ini, setting: password, value: !sensitive four } }
YAML
cat >compiled.json <<'JSON'
{ "name": "web01", "catalog_uuid": "1", "classes": [], "edges": [], "resources": [
  { "type": "File", "title": "/srv/compiled", "parameters": { "content": "five" }, "sensitive_parameters": ["content"] }
] }
JSON
apply site.yaml; apply site.yaml; apply compiled.json
stat -c '%n %a' /srv/*
