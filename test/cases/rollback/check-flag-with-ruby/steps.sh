# --check adds a check to a compiled catalog, whatever the tags, and beside what Ruby does.
cat >site.json <<'END'
{"name": "web01", "version": 1, "environment": "production", "catalog_format": 1, "edges": [], "resources": [
  {"type": "File", "title": "/srv/a", "tags": ["one"], "parameters": {"content":
    {"__ptype": "Deferred", "name": "upcase", "arguments": ["a"]}}}]}
END
with_ruby site.json --tags one --check 'grep -q A /srv/a'
with_ruby site.json --tags one --check 'grep -q A /srv/a' --check 'grep -q B /srv/a'; log ''
