# Lines, diffs and levels; colour, diffs and progress come by themselves only on a terminal.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { content: "one\n2\n", mode: 0600, owner: daemon } }
- { type: file, title: "/srv/forged\nError: \e[31m", parameters: { ensure: file } }
- { type: notify, title: hushed, parameters: { loglevel: debug } }
- { type: exec, title: /bin/sleep 1.8 }
YAML
printf 'one\ntwo\n' >/srv/a
apply site.yaml --noop --show_diff; log
TERM=xterm NO_COLOR= script -qec "$TOOL apply site.yaml" /dev/null </dev/null >"$LOG"
grep -c $'\e\\[32m+2' "$LOG"; said '[4/4] Exec[/bin/sleep 1.8]'
