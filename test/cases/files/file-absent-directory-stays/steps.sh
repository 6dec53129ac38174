# A directory that is declared absent and needs "force" fails, unless Puppet compiled the catalog.
# A purge without "force" is for files only.
mkdir -p /srv/old-site /srv/purged/inner; echo 'password=x' | tee /srv/old-site/config >/srv/purged/inner/stray
catalog site.yaml <<'YAML'
- { type: file, title: /srv/old-site, parameters: { ensure: absent } }
- { type: file, title: /srv/unrelated, parameters: { content: x } }
YAML
apply site.yaml; said "'force' removes it"; show /srv/old-site/config /srv/unrelated
echo '{ "classes": [], "resources": [{ "type": "File", "title": "/srv/old-site", "parameters": { "ensure": "absent" } }] }' >site.json
apply site.json; said 'not removing the directory'
catalog purge.yaml <<<'- { type: file, title: /srv/purged, parameters: { ensure: directory, recurse: true, purge: true } }'
apply purge.yaml; apply purge.yaml; find /srv/purged
