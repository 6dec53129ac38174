# A resource that has failed is tried again when the watcher itself then changes its file.
catalog site.yaml <<'YAML'
- { type: file_line, title: remark, parameters: { path: /srv/app.ini, line: "# managed" } }
- { type: file, title: /srv/dependent, parameters: { content: "a\n", require: "File_line[remark]" } }
- { type: ini_setting, title: port, parameters: { path: /srv/app.ini, setting: port, value: "80" } }
YAML
has_status() { [[ $(jq -r .status /run/report.json) == "$1" ]]; }
watch_catalog site.yaml --report /run/report.json
await has_status changed; show /srv/app.ini /srv/dependent
for _ in 1 2 3; do sleep 0.3; rm /srv/app.ini; await grep -q managed /srv/app.ini; done; show /srv/app.ini
end_watch; echo "errors printed: $(grep -c '^Error' "$LOG")"; said 'keeps changing back'

echo '-- a failure from an earlier run, whose file comes with a tree'
mkdir /srv/source
catalog tree.yaml <<'YAML'
- { type: file, title: /srv/tree, parameters: { source: /srv/source, recurse: true, replace: false } }
- { type: file_line, title: remark, parameters: { path: /srv/tree/f, line: "# managed" } }
YAML
watch_catalog tree.yaml
echo stock >/srv/source/f; touch /srv/tree/other; await grep -q managed /srv/tree/f; show /srv/tree/f
end_watch

echo '-- a failure that the write does not mend'
printf 'k=1\nk=2\n' >/srv/twice.ini
catalog stuck.yaml <<'YAML'
- { type: file_line, title: k, parameters: { path: /srv/twice.ini, line: k=3, match: "^k=" } }
# These two undo each other whenever they run, which is the second error.
- { type: file_line, title: one, parameters: { path: /srv/twice.ini, line: p=1, match: "^p=" } }
- { type: file_line, title: two, parameters: { path: /srv/twice.ini, line: p=2, match: "^p=" } }
YAML
watch_catalog stuck.yaml; sleep 1.5
end_watch; echo "runs printed: $(grep -c '^Applied' "$LOG"), errors printed: $(grep -c '^Error' "$LOG")"

echo '-- a mount that fails, before one that writes fstab'
stand_in mount <<'SH'
echo "$*" >>/run/mounts; exec /usr/bin/mount "$@"
SH
catalog mounts.yaml <<'YAML'
- { type: mount, title: /srv/bad, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: no-such } }
- { type: mount, title: /srv/good, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
YAML
tries() { grep -c /srv/bad /run/mounts; }
is_retried() { (($(tries) > 1)); }
watch_catalog mounts.yaml; await is_retried; sleep 1.5
end_watch; echo "tries: $(tries)"
