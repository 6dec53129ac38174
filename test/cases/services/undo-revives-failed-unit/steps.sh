# A reload on a bad config kills a unit, which hits its start limit. The undo puts the config back and starts it.
stand_in_systemd; unit_file web.service; echo active >/run/units/web; echo good >/srv/web.conf
catalog site.yaml <<'END'
- { type: file, title: /srv/web.conf, parameters: { content: "bad\n", notify: "Service[web]" } }
- { type: service, title: web, parameters: { ensure: running, on_refresh: reload } }
END
apply site.yaml; log ^Service; job_calls
echo failed >/run/units/web; touch /run/units/web.limit
undo; log ^Service; job_calls; cat /run/units/web /srv/web.conf
