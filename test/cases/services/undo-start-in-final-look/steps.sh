# The final look starts a daemon that died after its reload. It ran before the run, so the undo must not stop it.
echo old | tee /srv/app.conf >/run/app
catalog site.yaml <<'END'
- { type: file, title: /srv/app.conf, parameters: { content: "new\n", notify: "Service[app]" } }
- type: service
  title: app
  parameters:
    { ensure: running, provider: base, status: /usr/bin/test -e /run/app, stop: /bin/rm /run/app,
      start: /bin/cp /srv/app.conf /run/app, reload: /bin/cp /srv/app.conf /run/app }
- { type: exec, title: /bin/rm /run/app, parameters: { require: "Service[app]" } }
END
apply site.yaml; log ^Service
undo; log ^Service; show /run/app
