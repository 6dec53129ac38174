# A package overwrites a config and drops a file into a purged directory. One run puts both right, and restarts on the result.
printf '#!/bin/sh\necho stock >/srv/app.conf; touch /srv/conf.d/default\n' >/run/postinst
deb app 1.0; publish
catalog site.yaml <<'YAML'
- { type: file, title: /srv/app.conf, parameters: { content: "ours\n", notify: "Exec[restart]" } }
- { type: file, title: /srv/conf.d, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: package, title: app }
- { type: exec, title: restart, parameters: { command: /bin/cp /srv/app.conf /run/loaded, refreshonly: true } }
YAML
apply site.yaml; cat /srv/app.conf /run/loaded; show /srv/conf.d/default; apply site.yaml
