# Reports have checksums, and diffs where show_diff asks: none of a secret, and no diff of what others cannot read.
small_site; pinned
mkdir -m 700 /srv/closed
for name in open private closing closed/inner secret quoting undiffed copy served; do echo old >/srv/$name; done
chmod 600 /srv/private
echo new | tee /srv/closed/source | served modules/app/conf
served_catalog <<'END'
- { type: File, title: /srv/open, parameters: { content: "new\n" } }
- { type: File, title: /srv/private, parameters: { content: "new\n", mode: "0644" } }
- { type: File, title: /srv/closing, parameters: { content: "new\n", mode: "0600" } }
- { type: File, title: /srv/closed/inner, parameters: { content: "new\n" } }
- { type: File, title: /srv/secret, parameters: { content: s3cret }, sensitive_parameters: [content] }
- { type: File, title: /srv/quoting, parameters: { content: "is s3cret\n" } }
- { type: File, title: /srv/undiffed, parameters: { content: "new\n", show_diff: false } }
- { type: File, title: /srv/copy, parameters: { source: /srv/closed/source } }
- { type: File, title: /srv/served, parameters: { source: "puppet:///modules/app/conf" } }
END
diffs() { jq -c '.logs[] | select(.message | startswith("\n")) | [.source, .message]' $SITE/report.json; }
pull --noop; diffs
jq -r '.resource_statuses[] | .title as $title | .events[] | select(.property == "content") |
  "\($title): \(.previous_value[:16]) \(.desired_value[:16])"' $SITE/report.json
settings 'show_diff = true'
pull; diffs
echo "in the agent's own report: $(grep -cE 'sha256|\+new' /var/lib/catalog-agent/last_run_report.json)"
