# A host with `noop = true` enforces `noop => false` in a real run. A noop on the command line changes nothing.
small_site; pinned
settings 'noop = true'
served_catalog <<'END'
- { type: File, title: /srv/enforced, parameters: { content: "yes", noop: false, notify: ["Exec[told]", "Exec[not told]"] } }
- { type: File, title: /srv/only-reported, parameters: { content: "no" } }
- { type: Exec, title: told, parameters: { command: /bin/touch /srv/told, refreshonly: true, noop: false } }
- { type: Exec, title: not told, parameters: { command: /bin/touch /srv/not-told, refreshonly: true } }
END
pull --noop
pull --set noop=true
$TOOL disable >/dev/null
pull; said disabled
$TOOL enable >/dev/null
echo "in /srv: $(find /srv -mindepth 1 | wc -l)"
pull
ls /srv
jq .noop_pending $SITE/report.json
reported
status; said '2 changed, 2 would change'
$TOOL history 1 | grep -c /srv/enforced
pull
reported
faults '/catalog/ * status 500'
pull
status
