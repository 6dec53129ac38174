# An unconfirmed run that cannot be taken back says so beforehand, and fails the status afterwards.
echo '- { type: exec, title: /bin/touch /run/rule }' | catalog site.yaml
apply site.yaml --confirm 0.2s; said 'could not be taken back'
await settled; status; confirm; apply site.yaml
