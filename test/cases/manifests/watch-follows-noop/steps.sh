# A watcher stops changing the host once puppet.conf says noop.
without_facts
echo 'file { "/srv/a": content => "one\n" }' >site.pp
watch_catalog site.pp
without_facts 'noop = true'
echo 'file { "/srv/a": content => "two\n" }' >site.pp
await grep -q 'content: changed.*(noop)' "$LOG"
end_watch; cat /srv/a
