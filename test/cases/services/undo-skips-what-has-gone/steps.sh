# A unit and a program that came with the run, as with a package that starts its daemon, are not refreshed once they have gone.
stand_in_systemd; echo active >/run/units/web
catalog site.yaml <<'END'
- { type: file, title: /usr/lib/systemd/system/web.service, parameters: { content: "[Service]\nExecStart=/bin/true\n", notify: "Service[web]" } }
- { type: service, title: web, parameters: { ensure: running } }
- { type: file, title: /usr/local/bin/appctl, parameters: { content: "#!/bin/sh\n", mode: "0755", notify: ["Service[app]", "Exec[appctl reload]"] } }
- { type: service, title: app, parameters: { provider: base, start: appctl start, status: appctl status, restart: appctl restart } }
- { type: exec, title: appctl reload, parameters: { path: /usr/local/bin, refreshonly: true } }
END
apply site.yaml; log refresh; job_calls
undo; log refresh; job_calls
