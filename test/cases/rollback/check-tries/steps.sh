# A check is tried again, and one that never passes fails the run with its output. The other checks still run.
catalog site.yaml <<'END'
- { type: check, title: never, parameters: { command: "echo no answer; exit 3", tries: 2, try_sleep: 0 } }
- { type: check, title: hangs, parameters: { command: [/bin/sleep, "600"], timeout: 0.2 } }
- { type: check, title: slow, parameters: { command: "echo x >>/run/tries; test $(wc -l </run/tries) = 3", tries: 5, try_sleep: 0.05 } }
END
apply site.yaml; log 'never|no answer|slow'; said 'Check[hangs]'
wc -l </run/tries
status
