# After a type has stopped the run, not even an unrelated resource starts. The run is no success, and the next one does the rest.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/conf, parameters: { content: new, notify: "Exec[reload]" } }
- { type: restart, title: /srv/restarted, parameters: { reason: kernel } }
- { type: file, title: /srv/unrelated, parameters: { content: x } }
- { type: exec, title: reload, parameters: { command: /bin/touch /srv/reloaded, refreshonly: true } }
YAML
with_ruby site.yaml
said 'has stopped the run'
ls /srv | xargs
with_ruby site.yaml
ls /srv | xargs
