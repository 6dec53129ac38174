# A regular expression that JSON made '/.../' text is read as one if it has an anchor. Without one it may be a path.
try() {
  printf '%s\n' '[main]' 'Root yes' 'database /data/ old' >/srv/conf
  echo "{ \"edges\": [], \"resources\": [{ \"type\": \"File_line\", \"title\": \"a\", \"parameters\": { \"path\": \"/srv/conf\", $1 } }] }" >site.json
  apply site.json; paste -sd'|' /srv/conf
}
try '"line": "Root no", "match": "/^Root/"'
try '"line": "k=v", "after": "/main\\]$/"'
try '"ensure": "absent", "match": "/\\ARoot/", "match_for_absence": true'
try '"line": "Root no", "match": "/Root\\s/"'; said 'without its slashes'
try '"line": "/data/ new", "match": "/data/"'
try '"line": "/base/ new", "match": "/base/"'
