# What the other parameters of a written resource keep from happening is a failure. Puppet defines it as doing nothing.
mkdir /srv/dir /srv/origin; touch /srv/kept /srv/dir/stray; printf '[old]\nk = v\n' >/srv/app.ini
try() {
  catalog site.yaml <<<"- { type: $1, title: $2, parameters: $3 }"
  echo "{ \"classes\": [], \"resources\": [{ \"type\": \"${1^}\", \"title\": \"$2\", \"parameters\": $3 }] }" >site.json
  apply site.yaml; log ^Error | cut -d' ' -f3-; apply site.json
}
try file /srv/kept '{ "ensure": "absent", "replace": false }'
try file /srv/kept '{ "ensure": "directory", "replace": false }'
try file /srv/dir '{ "ensure": "directory", "purge": true }'
try file /srv/dir '{ "ensure": "directory", "content": "x" }'
try file /srv/dir '{ "ensure": "file", "source": "/srv/origin" }'
try ini_setting old '{ "ensure": "absent", "path": "/srv/app.ini", "section": "old" }'
ls /srv/kept /srv/dir/stray
