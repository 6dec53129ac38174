# While runs are disabled only a dry run goes ahead, and the refusal gives the reason.
catalog site.yaml <<<'- { type: file, title: /srv/b, parameters: { content: b } }'
$TOOL disable 'disk swap'; echo drift >/srv/b; apply site.yaml; log; apply site.yaml --noop; $TOOL enable; apply site.yaml
