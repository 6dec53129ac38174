# A oneshot unit that has done its work is no failure, and runs once in a run. A unit that a condition skips is one.
stand_in_systemd
for name in job skipped; do echo inactive >/run/units/$name.started; done
printf '%s\n' Type=oneshot RemainAfterExit=no >/run/units/job.show
printf '%s\n' Type=simple ConditionResult=no 'ConditionTimestamp=Mon 2024-01-01 00:00:00 UTC' >/run/units/skipped.show
catalog site.yaml <<'END'
- { type: service, title: job, parameters: { ensure: running } }
- { type: service, title: skipped, parameters: { ensure: running } }
END
apply site.yaml; log '^Error'; job_calls
