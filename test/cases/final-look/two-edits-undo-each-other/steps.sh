# Two settings that undo each other fail at once, by name, and their subscriber is refreshed only once.
catalog site.yaml <<'YAML'
- { type: ini_setting, title: one, parameters: { path: /srv/app.ini, setting: port, value: "80", notify: "Exec[reload]" } }
- { type: ini_setting, title: two, parameters: { path: /srv/app.ini, setting: port, value: "81", notify: "Exec[reload]" } }
- { type: exec, title: reload, parameters: { command: /bin/echo ran >>/run/count, refreshonly: true } }
YAML
apply site.yaml; said 'Ini_setting[one]: Ini_setting[two] undoes it'; cat /srv/app.ini /run/count
