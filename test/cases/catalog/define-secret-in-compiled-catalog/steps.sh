# A compiler marks only the define's parameter. What the body built from it is secret too, at any depth, and so is the old value.
echo "password='old\\!staple'" >/srv/db.conf
cat >site.json <<'JSON'
{"classes": [], "resources": [
  {"type": "Db", "title": "shop", "kind": "defined_type", "parameters": {"password": "correct!horse"}, "sensitive_parameters": ["password"]},
  {"type": "Db::Conf", "title": "shop", "kind": "defined_type"},
  {"type": "File", "title": "/srv/db.conf", "parameters": {"content": "password='correct\\!horse'\n"}},
  {"type": "File", "title": "/srv/plain", "parameters": {"content": "shown\n"}}
], "edges": [
  {"source": "Db[shop]", "target": "Db::Conf[shop]"},
  {"source": "Db::Conf[shop]", "target": "File[/srv/db.conf]"},
  {"source": "Db[shop]", "target": "File[/srv/plain]"}
]}
JSON
echo before >/srv/plain
apply site.json --show-diff
said staple; said horse; said +shown
grep -ls -e staple -e horse /var/lib/catalog-agent/last_run_report.json
cat /srv/db.conf
