# A service that makes a file in the tree that it subscribes to is started, and not then restarted.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/app, parameters: { ensure: directory, recurse: true, mode: "0640", notify: "Service[app]" } }
- type: service
  title: app
  parameters:
    { ensure: running, provider: base, status: /usr/bin/test -e /srv/app/pid, start: /bin/sleep 0.05; /usr/bin/touch /srv/app/pid, restart: /usr/bin/touch /run/restarted }
YAML
apply site.yaml; show /run/restarted
