small_site
pinned
echo 'former-s3cret' >/srv/secret
echo 'plain before' >/srv/plain && chmod 640 /srv/plain
served_catalog <<'END'
- { type: File, title: /srv/secret, parameters: { content: "hunter2-s3cret" }, sensitive_parameters: [content] }
- { type: File, title: /srv/plain, parameters: { content: "plain after" } }
- { type: Exec, title: tell, parameters: { command: "/bin/cat /srv/secret; exit 1", provider: shell, logoutput: true } }
- { type: Notify, title: later, parameters: { require: "Exec[tell]" } }
END
pull --show-diff
said 'plain after'
echo "secrets or diffs: $(grep -cE 's3cret|plain (before|after)' $SITE/report.json)"
jq -r '.resource_statuses[] | "\(.resource): \([.changed, .failed, .skipped]) \([.events[].status])"' $SITE/report.json
jq -c '[.metrics.resources.values[] | select(.[2] > 0) | [.[0], .[2]]] | sort' $SITE/report.json
echo "without a time: $(jq '[., .logs[], .resource_statuses[], .resource_statuses[].events[] | select(.time | not)] | length' $SITE/report.json)"
echo "readable by others: $(grep -rl s3cret /var/lib/catalog-agent /var/cache/puppet | xargs -I{} runuser -u nobody -- find {} -readable 2>/dev/null | wc -l)"
