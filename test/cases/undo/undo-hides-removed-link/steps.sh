# A later run removes a link whose target an earlier run hid. Neither its undo nor the undo of that shows the target.
catalog site.yaml <<<'- { type: file, title: /srv/link, parameters: { target: !sensitive /srv/token-4711 } }'
apply site.yaml
catalog site.yaml <<<'- { type: file, title: /srv/link, parameters: { ensure: absent } }'
apply site.yaml
undo; undo; undo --log-format json; $TOOL history --json >>/run/all.log
cat /run/all.log /var/lib/catalog-agent/last_run_report.json | grep -c token-4711; show /srv/link
