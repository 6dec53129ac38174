# A program opens a file after the run's first edit, and appends again later. The edit of that file waits for it.
echo base | tee /srv/first >/srv/list
catalog site.yaml <<'END'
- { type: file_line, title: first, parameters: { path: /srv/first, line: ours } }
- { type: exec, title: pause, parameters: { command: 'touch /run/paused; until grep -q one /srv/list; do sleep 0.05; done', provider: shell } }
- { type: file_line, title: second, parameters: { path: /srv/list, line: ours } }
END
(await test -e /run/paused; { echo one; sleep 1; echo two; } >>/srv/list) &
apply site.yaml; wait; cat /srv/list
