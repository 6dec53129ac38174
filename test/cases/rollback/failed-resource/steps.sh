# A failed resource takes the run back, and the report has both. Only that catalog is refused, under any name, until 'enable'.
echo old >/srv/a
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: "new\n" } }
- { type: file, title: /srv/missing/b, parameters: { content: b } }
END
echo '- { type: file, title: /srv/other, parameters: { content: x } }' | catalog other.yaml
apply site.yaml --rollback --report /run/report.json
show /srv/a
jq -c '[.status, .rollback, [.changes[] | [.resource, .undo]], [.problems[].resource]]' /run/report.json
apply other.yaml; status
{ echo '# a comment'; cat site.yaml; } >copy.yaml
apply copy.yaml; said 'File[/srv/missing/b] failed'
apply site.yaml --noop; said 'a real run would be refused'
mkdir /srv/missing; $TOOL enable
apply site.yaml --rollback; status
