# A run that fails for want of room does not leave 'status' showing the success before it.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=128k,mode=700 state /var/lib/catalog-agent
catalog site.yaml <<<'- { type: file, title: /srv/conf, parameters: { content: new } }'
apply site.yaml
echo drift >/srv/conf; cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null
apply site.yaml
$TOOL status >/dev/null; echo "status: exit $?"
