# A repair's report still has the failures that it did not look at, and what depends on them stays skipped.
catalog site.yaml <<'YAML'
- { type: exec, title: broken, parameters: { command: "/bin/sh -c 'echo x >>/run/ran; exit 1'" } }
- { type: file, title: /srv/dependent, parameters: { content: "a\n", require: "Exec[broken]" } }
- { type: file, title: /srv/f, parameters: { content: "a\n" } }
- { type: file, title: /srv/later/f, parameters: { content: "a\n" } }
- { type: exec, title: next, parameters: { command: /usr/bin/touch /srv/next, require: "File[/srv/later/f]" } }
YAML
totals() { [[ $(jq -c '[.status, .totals.total, .totals.changed, .totals.failed, .totals.skipped]' /run/report.json) == "$1" ]]; }
watch_catalog site.yaml --report /run/report.json --prometheus /run/metrics
echo b | tee /srv/dependent >/srv/f; await grep -qx a /srv/f; await totals '["failed",5,1,2,2]'; show /srv/dependent
mkdir /srv/later; await test -e /srv/next; await totals '["failed",5,2,1,1]'
await grep -q 'resources{name="Failed".*} 1$' /run/metrics
end_watch; echo "tries: $(wc -l </run/ran), errors printed: $(grep -c '^Error.*broken' "$LOG")"

catalog dry.yaml <<'YAML'
- { type: file, title: [/srv/f, /srv/later/f], parameters: { content: "a\n" } }
YAML
drifted() { [[ $(jq .totals.wouldChange /run/report.json) == "$1" ]]; }
watch_catalog dry.yaml --noop --report /run/report.json
echo b >/srv/f; await drifted 1; echo b >/srv/later/f; await drifted 2; echo a >/srv/f; await drifted 1
end_watch; log ''; show /srv/later/f
