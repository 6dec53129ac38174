# What only a command could provide is "may change" in a dry run. With no such command it is the failure it will be.
catalog site.yaml <<'YAML'
- { type: exec, title: unpack, parameters: { command: /bin/mkdir /srv/app, creates: /srv/app } }
- { type: file, title: /srv/app/conf, parameters: { content: x, require: "Exec[unpack]" } }
- { type: file, title: /srv/check, parameters: { content: "#!/bin/sh\nexit 0\n", mode: 0755 } }
- { type: exec, title: guarded, parameters: { command: /bin/true, onlyif: /srv/check } }
YAML
apply site.yaml --noop; log; tree /srv; ls /var/lib/catalog-agent /run/catalog-agent 2>/dev/null
catalog orphan.yaml <<<'- { type: file, title: /srv/app/conf, parameters: { content: x, noop: false } }'
apply orphan.yaml --noop; log
