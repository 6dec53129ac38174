# While a run waits to be confirmed, other real runs are refused or wait. Dry runs go on.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
echo '- { type: file, title: /srv/b, parameters: { content: b } }' | catalog other.yaml
apply site.yaml --confirm 10m
status; said "unless 'agent confirm' comes"
apply other.yaml; said 'waits to be confirmed'
apply other.yaml --noop
apply other.yaml --wait-for-lock 50 >/run/waited &
await pgrep -f 'agent.js apply other'
confirm; wait $!; cat /run/waited
await sh -c '! pgrep -f await-confirmatio[n]'
ls /srv
apply site.yaml --confirm 10m; confirm; log ''
