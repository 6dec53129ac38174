# A run that can neither store its report nor remove the old one does not leave 'status' vouching for that.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o mode=700 state /var/lib/catalog-agent
catalog site.yaml <<<'- { type: file, title: /srv/a, parameters: { content: a } }'
verdict() { $TOOL status >$LOG && echo 'status: fine' || echo 'status: not fine'; }
apply site.yaml
mount -o remount,ro /var/lib/catalog-agent; echo b >/srv/a
apply site.yaml; verdict
mount -o remount,rw /var/lib/catalog-agent
apply site.yaml; verdict
