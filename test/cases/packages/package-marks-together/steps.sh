# Neighbours' marks share a call, and are taken back. What `agent resource` prints of a dependency changes nothing.
deb one 1.0; deb two 1.0; dpkg -i /srv/repo/*.deb >/dev/null; apt-mark auto one two >/dev/null
$TOOL resource package one >one.json; apply one.json
for tool in dpkg apt-mark; do stand_in $tool <<<"echo $tool \$* >>/run/calls; exec /usr/bin/$tool \"\$@\""; done
catalog site.yaml <<<'- { type: package, title: [one, two], parameters: { mark: hold } }'
apply site.yaml; grep -E 'selections|manual' /run/calls; installed one two
undo; log ' mark: '; installed one two; apt-mark showauto one two
