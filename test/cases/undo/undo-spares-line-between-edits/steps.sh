# A file that a command wrote to between two edits is left alone. One that only the edits changed is taken back.
echo base | tee /srv/shared >/srv/own
catalog site.yaml <<'END'
- { type: file_line, title: a, parameters: { path: /srv/shared, line: a } }
- { type: file_line, title: own a, parameters: { path: /srv/own, line: a } }
- { type: exec, title: other, parameters: { command: 'echo other >>/srv/shared', provider: shell } }
- { type: file_line, title: b, parameters: { path: /srv/shared, line: b } }
- { type: file_line, title: own b, parameters: { path: /srv/own, line: b } }
END
apply site.yaml; undo; said '/srv/shared'; said 'between two edits'; show /srv/{shared,own}
