# A watcher fetches on SIGHUP, and repairs from the last good commit, never from an edited checkout.
git_site; motd_site one; commit_site; watch_catalog site.yaml --repo file:///srv/site; cat /srv/motd
motd_site two; commit_site; kill -HUP "$WATCHER"; await grep -q two /srv/motd; await settled
echo 'resources: [{ type: flie }]' >/srv/site/site.yaml; commit_site; kill -HUP "$WATCHER"
await grep -q 'takes its place' "$LOG"; await settled
echo edited | tee /var/lib/catalog-agent/repos/v1/*/checkout/motd >/srv/motd; await grep -q two /srv/motd; await settled
status; end_watch; cat /srv/motd
