# A pull and a watcher each name what has left their own catalog.
small_site; pinned
echo '- { type: File, title: /srv/pulled, parameters: { content: a } }' | served_catalog
pull >/dev/null
printf '%s\n' '- { type: file, title: /srv/a, parameters: { content: a } }' '- { type: file, title: /srv/b, parameters: { content: b } }' | catalog site.yaml
watch_catalog site.yaml >/dev/null
sed -i '\|/srv/b|d' site.yaml
await grep -q 'left the' "$LOG"; end_watch >/dev/null; log left | cut -d, -f1
echo '- { type: File, title: /srv/other, parameters: { content: a } }' | served_catalog
pull >/dev/null; log left | cut -d, -f1
