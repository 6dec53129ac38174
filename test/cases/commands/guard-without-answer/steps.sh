# A check that could not run fails its resource. A lookup that finds nothing has answered.
# A service whose commands and process have all gone is stopped.
echo 'exit 0' >/srv/not-executable
catalog site.yaml <<'END'
  - { type: exec, title: /usr/bin/touch /srv/denied, parameters: { unless: /bin/true && /srv/not-executable } }
  - { type: exec, title: touch /srv/looked-up, parameters: { provider: shell, unless: command -v missing-tool } }
  - { type: service, title: up, parameters: { provider: base, ensure: running, status: missing-tool status, start: /usr/bin/touch /srv/started } }
  - { type: service, title: gone, parameters: { provider: base, ensure: stopped, status: /opt/gone/ctl status, stop: /opt/gone/ctl stop } }
END
apply site.yaml; log '^(Error|Warning)' | grep -oE '^\w+|(Exec|Service)\[[^]]*\]' | xargs
show /srv/{denied,looked-up,started}
catalog later.yaml <<'END'
  - { type: file, title: /usr/local/bin/is-done, parameters: { content: "#!/bin/sh\nexit 0\n", mode: 755 } }
  - { type: exec, title: /usr/bin/touch /srv/late, parameters: { unless: /bin/echo | is-done } }
END
apply later.yaml --noop; said 'may change'
