# `agent undo` takes a waiting run back at once, and nothing is left to expire. An older run has to wait.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
apply site.yaml
sed -i 's/content: a/content: b/' site.yaml
apply site.yaml --confirm 10m
undo 1; said 'waits to be confirmed'
undo; cat /srv/a; echo
settled && echo settled
