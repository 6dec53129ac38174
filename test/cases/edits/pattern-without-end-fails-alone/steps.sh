# A pattern that backtracks without end fails its resource by name. The file stays, and the rest is applied.
printf '%s\n' "$(printf 'a%.0s' {1..60})!" >/srv/conf
catalog site.yaml <<'END'
  - { type: file_line, title: slow, parameters: { path: /srv/conf, line: b, after: '^(a|aa)+(a+)+$' } }
  - { type: file, title: /srv/other, parameters: { content: x } }
END
apply site.yaml
said 'File_line[slow]'
said 'did not finish'
wc -l </srv/conf
show /srv/other
