# A unit that was already starting may have read its old config, so a refresh restarts it.
stand_in_systemd
echo activating >/run/units/worker
catalog site.yaml <<'END'
- { type: file, title: /srv/worker.conf, parameters: { content: new, notify: "Service[worker]" } }
- { type: service, title: worker, parameters: { ensure: running } }
END
apply site.yaml; job_calls
