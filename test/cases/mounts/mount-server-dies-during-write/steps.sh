# The server stops between the writing of a file and its rename. What subscribes is still refreshed, once, when it is back.
mkdir /srv/export /srv/nas; echo old >/srv/export/conf
bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export /srv/nas & server=$!
await mountpoint -q /srv/nas
catalog site.yaml <<E
- { type: exec, title: before, parameters: { command: "/bin/echo before >>/run/ran" } }
- type: file
  title: /srv/nas/conf
  parameters: { content: "new\n", validate_cmd: "/bin/mkdir /run/once && kill -STOP $server; true %", notify: "Exec[reload]" }
- { type: exec, title: reload, parameters: { command: "/bin/echo reload >>/run/ran", refreshonly: true } }
- { type: exec, title: inside, parameters: { command: "/bin/echo inside >>/run/ran", cwd: /srv/nas } }
- { type: file, title: /srv/after, parameters: { content: x } }
E
LIMIT=30 apply site.yaml --probe-timeout 2; log '^(Error|Skipped)'; cat /srv/export/conf; xargs </run/ran; ls /srv/after
kill -CONT $server; : >/run/ran
apply site.yaml; ls -A /srv/export; cat /srv/export/conf; xargs </run/ran
