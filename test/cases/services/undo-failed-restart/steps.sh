# The restart fails on the new config, after its stop has worked. The rollback leaves the daemon running on the old one.
echo good | tee /srv/app.conf >/run/app
catalog site.yaml <<'END'
- { type: file, title: /srv/app.conf, parameters: { content: "bad\n", notify: "Service[app]" } }
- type: service
  title: app
  parameters:
    { ensure: running, provider: base, status: /usr/bin/test -e /run/app, stop: /bin/rm /run/app,
      start: "/bin/grep -q good /srv/app.conf && cp /srv/app.conf /run/app" }
END
succeeds site.yaml --rollback || echo 'the run fails'
show /run/app
