# A new file is private, and shows no diff, if any of the neighbours that share its write has a secret.
cat >site.json <<'END'
{ "resources": [
  { "type": "ini_setting", "title": "user", "parameters": { "path": "/srv/app.ini", "setting": "user", "value": "app" } },
  { "type": "ini_setting", "title": "token", "sensitive_parameters": ["value"], "parameters": { "path": "/srv/app.ini", "setting": "token", "value": "hunter2hunter2" } },
  { "type": "ini_setting", "title": "port", "parameters": { "path": "/srv/app.ini", "setting": "port", "value": "80" } }
] }
END
predicts site.json --show-diff; said hunter2; said @@; show /srv/app.ini
undo --show-diff; said hunter2
