# Values of several lines are written once, and numbers in a written JSON catalog stay as typed.
printf '%s\n' '[tox]' 'deps = one' '    old' 'next = 1' >/srv/tox.ini; echo start >/srv/rc
cat >site.json <<'END'
{ "resources": [
  { "type": "ini_setting", "title": "deps", "parameters": { "path": "/srv/tox.ini", "section": "tox", "setting": "deps", "value": "one\n    two\n    three\n" } },
  { "type": "ini_setting", "title": "next", "parameters": { "path": "/srv/tox.ini", "section": "tox", "setting": "next", "value": 1.10 } },
  { "type": "ini_setting", "title": "flag", "parameters": { "path": "/srv/jvm", "setting": "-Xmx", "value": "1g", "key_val_separator": "" } },
  { "type": "file_line", "title": "block", "parameters": { "path": "/srv/rc", "line": "if x; then\n  y\nfi\n" } }
] }
END
apply site.json; apply site.json
show /srv/{tox.ini,jvm,rc}
