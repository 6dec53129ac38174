# History lists the runs that changed something. An undo is one of them, and can be undone in turn.
shown() { $TOOL history "$@" | sed -E 's/[0-9-]{10}T[0-9:.]{12}Z/TIME/'; }
shown; undo
echo zero >/srv/f
for word in one two; do
  catalog $word.yaml <<YAML
- { type: file, title: /srv/f, parameters: { content: "$word\n" } }
- { type: file_line, title: more, parameters: { path: /srv/g, line: $word } }
- { type: file, title: /srv/g, parameters: { ensure: file } }
YAML
done
apply one.yaml; apply one.yaml; apply two.yaml --noop; apply two.yaml
undo --noop; log ''; $TOOL status | grep -c disabled
undo; show /srv/f /srv/g
undo; show /srv/f /srv/g
undo 1; undo 2; undo 1; show /srv/f /srv/g; undo 1; undo 9
shown | grep -v '^ '; shown 2
$TOOL history --json | jq -c '.[0] | [.run, .command, .undoes, .status, (.changes | length)]'
stat -c '%a' /var/lib/catalog-agent/journal{,/1.jsonl}
