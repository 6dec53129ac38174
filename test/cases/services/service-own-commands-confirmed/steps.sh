# A daemon with its own commands gets time to come up. A start or a stop that has no effect fails.
catalog site.yaml <<'END'
- { type: service, title: slow, parameters: { ensure: running, provider: base, start: "(sleep 1; touch /run/up) &", status: /usr/bin/test -e /run/up } }
- { type: service, title: never, parameters: { ensure: running, provider: base, start: /bin/true, status: /bin/false, timeout: 0.1 } }
- { type: service, title: stubborn, parameters: { ensure: stopped, provider: base, stop: /bin/true, status: /bin/true, timeout: 0.1 } }
- { type: service, title: at-boot, parameters: { enable: true, provider: base } }
END
apply site.yaml; log '^(Error|Service)'
