# Dropped events, a kernel without watches and a FUSE filesystem are each named, and the interval covers them.
mkdir /srv/{noise,fuse,behind}
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/f, /srv/noise/kept], parameters: { content: "a\n" } }
YAML
watch_catalog site.yaml; sleep 1
kill -STOP "$WATCHER"
seq "$(</proc/sys/fs/inotify/max_queued_events)" | (cd /srv/noise && xargs touch); echo b >/srv/f
kill -CONT "$WATCHER"; await grep -qx a /srv/f; said 'dropped events'; end_watch

WRAP='strace -D -qq -o /dev/null -e trace=inotify_add_watch -e inject=inotify_add_watch:error=ENOSPC' watch_catalog site.yaml --interval 1
echo b >/srv/f; await grep -qx a /srv/f; end_watch; grep -c 'max_user_watches.*--interval' "$LOG"

bindfs /srv/behind /srv/fuse
catalog fuse.yaml <<'YAML'
- { type: file, title: /srv/fuse/f, parameters: { content: "a\n" } }
YAML
watch_catalog fuse.yaml --interval 1
echo longer >/srv/behind/f; await grep -qx a /srv/behind/f; end_watch; log ^Warning
