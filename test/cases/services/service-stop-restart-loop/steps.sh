# A unit that systemd keeps restarting is stopped when the catalog says stopped.
stand_in_systemd
echo activating >/run/units/worker
catalog site.yaml <<<'- { type: service, title: [worker, idle], parameters: { ensure: stopped } }'
apply site.yaml; log; job_calls
apply site.yaml
