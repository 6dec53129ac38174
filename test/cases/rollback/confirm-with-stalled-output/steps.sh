# A reader that takes no more output, as a session that is cut off, does not keep the run from being taken back.
{ echo '- { type: file, title: /srv/a, parameters: { content: a } }'
  echo "- { type: notify, title: long, parameters: { message: $(printf 'x%.0s' {1..70000}) } }"; } | catalog site.yaml
$TOOL apply site.yaml --confirm 0.2s | sleep 600 &
await test -e /var/lib/catalog-agent/rejected.json; show /srv/a
