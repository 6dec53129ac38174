# After a command, what it made gets its declared owner, but a resource that is marked noop stays a dry run.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/made, parameters: { owner: app } }
- { type: file, title: /srv/dry, parameters: { mode: "0600", noop: true } }
- { type: exec, title: make, parameters: { command: touch /srv/made /srv/dry, path: /usr/bin } }
- { type: exec, title: account, parameters: { command: /usr/sbin/useradd app, require: "File[/srv/made]" } }
YAML
apply site.yaml; show /srv/made /srv/dry
