# A bare `agent undo` does not bring back what a rollback has just taken away.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
apply site.yaml --rollback --check /bin/false
undo; said 'the rollback of run 1'; show /srv/a
undo 2; show /srv/a
