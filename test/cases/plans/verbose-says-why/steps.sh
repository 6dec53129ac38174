# --verbose gives each resource its reason, and shows no secret in doing so.
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: a, notify: "Exec[reload]" } }
- { type: file, title: /srv/b, parameters: { content: b, notify: "Exec[reload]" } }
- { type: file, title: /srv, parameters: { ensure: directory } }
- { type: file, title: /srv/c, parameters: { content: c, noop: true } }
- { type: exec, title: reload, parameters: { command: /bin/ls /srv/ready, refreshonly: true } }
- { type: exec, title: idle, parameters: { command: /bin/true, refreshonly: true } }
- { type: exec, title: runs, parameters: { command: /bin/true, unless: /bin/false } }
- { type: exec, title: secret, parameters: { command: /bin/true, onlyif: /bin/ls /hunter2 }, sensitive_parameters: [onlyif] }
END
apply site.yaml --verbose; log '^[A-Z][a-z]*\[[^ ]*: '
touch /srv/ready
apply site.yaml --verbose --tags reload; log '^(Exec.reload|File./srv/a)[^ ]*: '
