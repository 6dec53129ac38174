# Among neighbouring edits, one fails on the file as it is in its turn. What needs it is skipped, the others are made in
# their order, and each refreshes only its own subscribers.
echo 'k = 1' >/srv/conf
catalog site.yaml <<'END'
- { type: file_line, title: second k, parameters: { path: /srv/conf, line: k = 2, notify: 'Exec[changed]' } }
- { type: file_line, title: there, parameters: { path: /srv/conf, line: k = 2, notify: 'Exec[unchanged]' } }
- { type: file_line, title: unclear, parameters: { path: /srv/conf, match: ^k, line: k = 3, notify: 'Exec[failed]' } }
- { type: file_line, title: first k goes, parameters: { path: /srv/conf, line: k = 1, ensure: absent } }
- { type: file_line, title: dependent, parameters: { path: /srv/conf, line: never, require: 'File_line[unclear]' } }
- { type: file_line, title: simulated, parameters: { path: /srv/conf, line: not yet, noop: true } }
- { type: file_line, title: also, parameters: { path: /srv/conf, line: also } }
- { type: file_line, title: last, parameters: { path: /srv/conf, line: last, notify: 'Exec[last]' } }
END
for name in changed unchanged failed last; do
  echo "- { type: exec, title: $name, parameters: { command: /bin/touch /run/refreshed-$name, refreshonly: true } }"
done >>site.yaml
apply site.yaml; said "File_line[unclear]: 2 lines of /srv/conf match"; show /srv/conf; echo /run/refreshed-*
