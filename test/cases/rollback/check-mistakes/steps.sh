# A check that says nothing, or that something waits for, refuses the catalog. A bare --check is no dry run.
echo '- { type: check, title: empty }' | catalog empty.yaml
apply empty.yaml; said "either a 'command' or a 'url'"
catalog site.yaml <<'END'
- { type: check, title: up, parameters: { command: /bin/true } }
- { type: file, title: /srv/a, parameters: { content: a, require: "Check[up]" } }
END
apply site.yaml; said 'File[/srv/a] cannot come after it'
sed -i 's/, require.*"//' site.yaml
apply site.yaml --check; said "did you mean '--noop'"
show /srv/a
