# A copy stays if its original is lost, by a missing backup or by a command. A copy beside a file is taken back too.
echo data >/srv/old; head -c 2M /dev/zero >/srv/large; echo one >/srv/b; echo zero >/srv/b.bak
catalog site.yaml <<'YAML'
- { type: file, title: /srv/new, parameters: { source: /srv/old, backup: false } }
- { type: file, title: /srv/old, parameters: { ensure: absent, backup: false } }
- { type: file, title: /srv/moved, parameters: { source: /srv/large, replace: false, backup: false } }
- { type: exec, title: /usr/bin/truncate -s0 /srv/large, parameters: { require: "File[/srv/moved]" } }
- { type: file, title: /srv/b, parameters: { content: "two\n", backup: .bak } }
YAML
apply site.yaml; undo; log 'only copy'; ls /srv; cat /srv/{b,b.bak}
