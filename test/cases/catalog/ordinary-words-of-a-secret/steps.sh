# An ordinary word of a class's secret makes nothing else secret, though its password does.
cat >site.json <<'JSON'
{"classes": [], "resources": [
  {"type": "Class", "title": "App", "parameters": {"url": "postgres://app:Zx81kq9w@db/production"}, "sensitive_parameters": ["url"]},
  {"type": "File", "title": "/srv/env", "parameters": {"content": "RAILS_ENV=production postgres\n"}},
  {"type": "File", "title": "/srv/pass", "parameters": {"content": "PASSWORD=Zx81kq9w\n"}}
], "edges": [
  {"source": "Class[App]", "target": "File[/srv/env]"},
  {"source": "Class[App]", "target": "File[/srv/pass]"}
]}
JSON
echo before | tee /srv/env >/srv/pass
apply site.json --show-diff; said +RAILS_ENV=production; said Zx81kq9w
