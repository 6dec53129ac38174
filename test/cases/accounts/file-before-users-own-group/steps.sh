# Whatever names a group waits for the user whose own group that is.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/app.env, parameters: { content: x, group: app, mode: 0640 } }
- { type: user, title: ada, parameters: { groups: [web] } }
- { type: exec, title: /bin/true, parameters: { group: job } }
- { type: user, title: [app, web, job], parameters: { ensure: present, system: true } }
YAML
predicts site.yaml; show /srv/app.env; id -nG ada
