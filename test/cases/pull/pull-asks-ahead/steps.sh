# With many served files, their metadata is asked for ahead. That changes no outcome.
small_site
pinned
for n in {1..30} extra; do served modules/app/$n <<<"old $n"; done
# catalog [RESOURCE]: thirty served files, with that resource after the first of them.
catalog() {
  for n in {1..30}; do
    echo "- { type: File, title: /srv/$n, parameters: { source: 'puppet:///modules/app/$n' } }"
    ((n > 1)) || echo "${1:-}"
  done | served_catalog
}
extra() { catalog "- { type: File, title: /srv/extra, parameters: { source: 'puppet:///modules/app/extra', $1 } }"; }
counted() {
  : >/run/requests
  : >$SITE/connections
  pull "$@"
  echo "asked: $(grep -c file_metadata/ /run/requests), connections: $(wc -l <$SITE/connections)"
}
failed() { jq -c '[.resource_statuses[] | select(.failed) | .title]' $SITE/report.json; }
catalog
pull

echo '== each file is asked about once, and one that is left out not at all'
extra 'tag: other'
counted --skip_tags other
extra 'schedule: never'
counted
extra 'ensure: absent'
counted

echo '== a source that is missing, or fails, fails alone'
catalog
mv $SITE/production/modules/app/7 /run/7
faults 'metadata/modules/app/20@ * status 500'
pull
failed
mv /run/7 $SITE/production/modules/app/7

echo '== what goes wrong ahead is tried again in its turn'
faults 'metadata/modules/app/2@ 1 hangup' 'metadata/modules/app/3@ 1 status 503 3600'
pull
faults 'metadata/modules/app/2@ 1 silent'
pull --set http_read_timeout=3
faults

echo '== a file that the run changes on the server is taken as it is then'
catalog "- { type: Exec, title: publish, parameters: { command: \"/bin/sh -c 'sleep 1; echo new >$SITE/production/modules/app/3'\" } }"
pull
cat /srv/3
