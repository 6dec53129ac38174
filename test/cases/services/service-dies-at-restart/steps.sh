# A service that a restart leaves dead fails, though the catalog does not say that it must run.
stand_in_systemd
echo active >/run/units/worker; echo failed >/run/units/worker.started
catalog site.yaml <<'END'
- { type: file, title: /srv/worker.conf, parameters: { content: broken, notify: "Service[worker]" } }
- { type: service, title: worker }
END
apply site.yaml; log '^Error'; job_calls
