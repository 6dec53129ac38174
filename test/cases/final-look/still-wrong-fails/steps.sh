# A repair's refresh spoils another file again. That file fails, and the command is named.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/other, parameters: { content: "ours\n" } }
- { type: file, title: /srv/conf, parameters: { content: "ours\n", notify: "Exec[reload]" } }
- { type: exec, title: install, parameters: { command: /bin/echo stock >/srv/conf } }
- { type: exec, title: reload, parameters: { command: /bin/echo spoilt >/srv/other, refreshonly: true } }
YAML
apply site.yaml; said 'is still wrong at the end of the run, after the command of Exec[reload]'; said 'File[/srv/other]: '; cat /srv/conf
