# `agent undo` of a pending run takes back the killed one that it went on with too.
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: a } }
- { type: exec, title: crash, parameters: { command: "/bin/touch /run/crashed; kill -KILL $PPID", creates: /run/crashed } }
- { type: file, title: /srv/b, parameters: { content: b } }
END
apply site.yaml --rollback 2>/dev/null
apply site.yaml --confirm 10m
undo; ls /srv
