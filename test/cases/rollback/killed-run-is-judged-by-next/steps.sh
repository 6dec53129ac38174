# A run that is killed before its verdict stands or falls with the next one.
echo old >/srv/a
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: "new\n" } }
- { type: exec, title: crash, parameters: { command: "/bin/touch /run/crashed; kill -KILL $PPID", creates: /run/crashed } }
- { type: file, title: /srv/b, parameters: { content: b } }
- { type: check, title: old, parameters: { command: /bin/grep -q old /srv/a } }
END
apply site.yaml --rollback 2>/dev/null; show /srv/a /srv/b
apply site.yaml --rollback; show /srv/a /srv/b
