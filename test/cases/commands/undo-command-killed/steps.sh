# An undo is killed during one `undo` command. To finish it runs the others, and neither that one nor an earlier one again.
catalog site.yaml <<'END'
- { type: exec, title: c, parameters: { command: /bin/true, undo: /bin/echo c >>/run/log } }
- { type: exec, title: b, parameters: { command: /bin/true, undo: "/bin/echo b >>/run/log; kill -KILL $PPID" } }
- { type: exec, title: a, parameters: { command: /bin/true, undo: /bin/echo a >>/run/log } }
END
apply site.yaml
undo 2>/dev/null
undo; said 'Exec[b]: an earlier undo was cut short'
undo 1; xargs </run/log
