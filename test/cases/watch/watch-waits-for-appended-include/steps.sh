# A new include that a script builds line by line, closing it in between, is applied once and whole.
mkdir conf.d; echo 'resources: []' >conf.d/none.yaml
cat >site.yaml <<'END'
include: conf.d/*.yaml
resources:
  - { type: exec, title: reload, parameters: { command: "/bin/sh -c 'echo x >>/run/ran'", refreshonly: true } }
END
: >/srv/list; watch_catalog site.yaml
echo 'resources:' >conf.d/lines.yaml
for n in {1..30}; do
  echo "- { type: file_line, title: l$n, parameters: { path: /srv/list, line: l$n, notify: 'Exec[reload]' } }" >>conf.d/lines.yaml
  read -rt 0.05 <> <(:)
done
await test -s /run/ran; await grep -qx l30 /srv/list
echo "refreshes: $(wc -l </run/ran)"; echo "lines: $(wc -l </srv/list)"; end_watch
