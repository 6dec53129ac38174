# `agent confirm` fails after a rollback too, and not for an earlier run's sake.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
echo '- { type: file, title: /srv/a, parameters: { ensure: absent } }' | catalog other.yaml
apply site.yaml --rollback --confirm 10m --check /bin/false; confirm
apply other.yaml --confirm 10m; confirm
