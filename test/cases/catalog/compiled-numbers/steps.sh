# expected.txt was recorded from Puppet 7.23.
# Floats and 64-bit integers in a compiled catalog are written as Puppet writes them.
# The catalogs are spelled out here because jq, which tidies compiled ones, would round their numbers.
compiled() {
  echo '{ "catalog_format": 2, "edges": [], "resources": [{ "type": "Ini_setting", "title": "'"$1"'",
    "parameters": { "path": "/srv/app.ini", "section": "main", "setting": "'"$1"'", "value": '"$2"' } }] }' >"$1.json"
  echo "ini_setting { '$1': path => '/srv/app.ini', section => 'main', setting => '$1', value => $2 }" >"$1.pp"
  apply "$1.json"
}
compiled whole 2.0
compiled fraction 0.75
compiled large 9223372036854775807
show /srv/app.ini
