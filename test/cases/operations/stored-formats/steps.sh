# State and backups as format 1 wrote them. Every later release must still open them: never edit these.
state=/var/lib/catalog-agent; mkdir -p $state/backups; useradd -m ada
echo "ssh-ed25519 $A example" >/srv/former-target
cat >$state/state.json <<'JSON'
{"version":1,"owed":{"Exec[reload]":{"cause":"File[/etc/app.conf]","since":"2026-12-21T12:00:00.000Z","catalog":"/etc/site.json"}},
 "memory":{"key targets of ada":{"/srv/former-target":["SHA256:0IVnSrUcoAIb0MSjyIVRWbJ+4rA9nFKIZTAa56WJxqs"]}}}
JSON
printf '%s\n' '{"version":1,"path":"/srv/d/a","uid":1,"gid":2,"mode":416,"parent":{"uid":0,"gid":0,"mode":493}}' kept \
  >"$state/backups/$(printf /srv/d/a | sha256sum | cut -c-32)-1797854400000-5"
echo '{"version":1,"reason":"maintenance","since":"2026-12-21T12:00:00.000Z"}' >$state/disabled.json
catalog site.yaml <<'YAML'
- { type: exec, title: reload, parameters: { command: /bin/true, refreshonly: true } }
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
YAML
apply site.yaml; said maintenance; $TOOL enable
apply site.yaml; log; $TOOL restore /srv/d/a; show /srv/d/a
