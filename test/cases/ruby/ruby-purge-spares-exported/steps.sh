# A purge that Ruby carries out takes nothing that an export in PuppetDB's format names, and the export is not applied.
mkdir /srv/entries; echo old | tee /srv/entries/{named,stale} >/dev/null
cat >site.json <<'JSON'
{"certname": "web01", "edges": [], "resources": [
  {"type": "Resources", "title": "entry", "parameters": {"purge": true}},
  {"type": "Entry", "title": "named", "exported": true, "parameters": {"ensure": "present", "value": "new"}}
]}
JSON
with_ruby site.json
show /srv/entries/*
