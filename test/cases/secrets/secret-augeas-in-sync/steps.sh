# A secret Augeas edit marks its files even if it changes nothing.
printf 'PASS=hunter2hunter2\nPORT=1\n' >/etc/default/app
catalog one.yaml <<'E'
- {type: augeas, title: a, parameters: {show_diff: false, changes: ["defvar d /files/etc/default", "set $d/app/PASS hunter2hunter2"]}}
- {type: file_line, title: p, parameters: {path: /etc/default/app, line: PORT=2, match: ^PORT}}
E
apply one.yaml --show-diff
said hunter2
