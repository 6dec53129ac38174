# Something else may make `creates`: a file, or in a compiled catalog a command.
mkdir -p /run/src/app && cd /run/src
touch app/tool && tar -cf app.tar app
catalog site.yaml <<'END'
  - { type: archive, title: /srv/a.tar, parameters: { source: app.tar, extract: true, extract_path: /srv, creates: /srv/tool } }
  - { type: file, title: /srv/tool, parameters: { ensure: link, target: /srv/app/tool } }
END
apply site.yaml
apply site.yaml
compiled() {
  cat >site.json <<END
{ "name": "host", "version": 1, "environment": "production", "classes": [], "edges": [], "resources": [
  { "type": "Archive", "title": "/srv/b.tar",
    "parameters": { "source": "/run/src/app.tar", "extract": true, "extract_path": "/srv", "creates": "$1" } },
  { "type": "Exec", "title": "/usr/bin/touch /srv/built", "parameters": { "creates": "/srv/built" } } ] }
END
}
compiled /srv/built
apply site.json
apply site.json
compiled /srv/never
apply site.json
said 'does not make /srv/never'
