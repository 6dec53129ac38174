# Its own writes wake nothing, it obeys disable and undo, and a path that keeps changing back gets pauses.
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/f, /srv/contested], parameters: { content: "a\n" } }
- { type: file, title: /srv/log, parameters: { ensure: file, mode: 0640 } }
# These two undo each other on every run.
- { type: file, title: /srv/both, parameters: { content: "a\n" } }
- { type: file_line, title: both, parameters: { path: /srv/both, line: b } }
YAML
runs() { grep -c '^Applied' "$LOG"; }
watch_catalog site.yaml
for _ in {1..20}; do echo line >>/srv/log; sleep 0.05; done; touch /srv/f; sleep 1; echo "runs: $(runs)"
$TOOL disable >/dev/null; echo b >/srv/f; await grep -q 'runs are disabled' "$LOG"; sleep 1.5; show /srv/f
$TOOL enable >/dev/null; await grep -qx a /srv/f
$TOOL undo --wait-for-lock 10 >/dev/null; sleep 1.5; show /srv/f; $TOOL enable >/dev/null; await grep -qx a /srv/f
before=$(runs)
for _ in {1..100}; do echo b >/srv/contested; sleep 0.05; done
(($(runs) - before <= 10)) && echo 'a hundred changes got at most ten repairs'
said '/srv/contested keeps changing back'; await grep -qx a /srv/contested
end_watch
