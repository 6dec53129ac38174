# A watcher that starts while a template is being written says so after a while, and applies it once it is closed.
catalog site.yaml <<<"- { type: file, title: /srv/a, parameters: { content: '\${{ \"a.liquid\" | render }}' } }"
exec 3>a.liquid; echo first >&3
$TOOL watch site.yaml >"$LOG" 2>&1 3>&- & WATCHER=$!
await grep -q 'a.liquid open for writing' "$LOG"; show /srv/a
$TOOL status >/dev/null; echo "status: exit $?"
echo second >&3; exec 3>&-
await grep -q '^Applied.* 0 failed' "$LOG"; show /srv/a
$TOOL status >/dev/null; echo "status: exit $?"
end_watch
