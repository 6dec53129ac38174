# The next run finishes a rollback that was killed, with its refresh, and then refuses the catalog.
echo old >/srv/a
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: "new\n", notify: "Exec[reload]" } }
- type: exec
  title: reload
  parameters:
    command: /bin/grep -q old /srv/a && mkdir /run/crashed && kill -KILL $PPID || cp /srv/a /run/loaded
    refreshonly: true
- { type: check, title: old, parameters: { command: /bin/grep -q old /run/loaded } }
END
apply site.yaml --rollback 2>/dev/null; cat /run/loaded; status
apply site.yaml --rollback; cat /srv/a /run/loaded
