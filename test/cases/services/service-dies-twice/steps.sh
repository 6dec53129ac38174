# The final look finds a daemon dead that this run has started. After the second start it must last for longer.
catalog site.yaml <<'END'
- type: service
  title: brief
  parameters: { ensure: running, provider: base, timeout: 0, status: /usr/bin/test -e /run/brief, start: "touch /run/brief; (sleep 1.5; rm /run/brief) &" }
- { type: exec, title: wait, parameters: { provider: shell, command: "while test -e /run/brief; do sleep 0.05; done" } }
END
apply site.yaml; said 'Service[brief]: it is not running'
