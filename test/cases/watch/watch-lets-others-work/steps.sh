# A slow writer keeps its lines, a command makes its file again, and neither a flood nor its own input sets it spinning.
echo '# mine' >/srv/hosts; mkdir -p /srv/busy /etc/catalog-agent/facts.d
catalog site.yaml <<'YAML'
- { type: host, title: db, parameters: { ip: 10.0.0.9, target: /srv/hosts } }
- { type: exec, title: generate, parameters: { command: "/bin/sh -c 'echo key >/srv/key'", creates: /srv/key } }
- { type: file, title: /srv/key, parameters: { ensure: file, mode: 0600, require: "Exec[generate]" } }
- { type: file, title: [/srv/f, /srv/busy/kept], parameters: { content: "a\n" } }
- { type: exec, title: always, parameters: { command: "/bin/sh -c 'echo x >>/run/ran'" } }
# This was never there, so it has not vanished.
- { type: file, title: /srv/busy/optional, parameters: { mode: 0600, require: "Exec[always]" } }
YAML
watch_catalog site.yaml
{ sleep 1; echo '10.0.0.1 slow'; } >/srv/hosts; await grep -q db /srv/hosts; entries hosts /srv/hosts
rm /srv/key; await test -s /srv/key; await sh -c '[ $(stat -c %a /srv/key) = 600 ]'
writers=(); for name in one two; do (while :; do echo x >/srv/busy/$name; done) & writers+=($!); done
sleep 1; echo b | tee /srv/f >/srv/busy/kept; await grep -qx a /srv/f; await grep -qx a /srv/busy/kept
kill "${writers[@]}"; end_watch; echo "commands: $(wc -l </run/ran)"

echo stamp=0 >/etc/catalog-agent/facts.d/stamp.txt
catalog restless.yaml <<'YAML'
- { type: exec, title: stamp, parameters: { command: "/bin/sh -c 'date +stamp=%N >/etc/catalog-agent/facts.d/stamp.txt'" } }
- { type: file, title: /srv/stamp, parameters: { content: "${{ facts.site.stamp }}" } }
YAML
watch_catalog restless.yaml; await grep -q 'stamp.txt changes during each run.* in 2 s' "$LOG"; end_watch
