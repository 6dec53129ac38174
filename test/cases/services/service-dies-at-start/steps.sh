# A service that is dead right after its start fails, is started only once, and what requires it is skipped.
stand_in_systemd
echo failed >/run/units/worker.started
echo activating >/run/units/looping.started; echo SubState=auto-restart >/run/units/looping.show
catalog site.yaml <<'END'
- { type: service, title: worker, parameters: { ensure: running } }
- { type: service, title: looping, parameters: { ensure: running } }
- { type: file, title: /srv/in-rotation, parameters: { ensure: file, require: "Service[worker]" } }
- { type: exec, title: /bin/true }
END
apply site.yaml; log '^Error'; job_calls; show /srv/in-rotation
