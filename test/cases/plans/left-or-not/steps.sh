# Only what stays on the host without a resource is named, for its own catalog, and by a real run once.
echo '- { type: file, title: /srv/other, parameters: { content: x } }' | catalog other.yaml
catalog site.yaml <<END
- { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: file, title: old-title, parameters: { path: /srv/same, content: x } }
- { type: file, title: /srv/stays, parameters: { content: x } } # goes
- { type: file, title: /srv/deleted, parameters: { content: x } } # goes
- { type: file, title: /srv/d/purged, parameters: { content: x } } # goes
- { type: file, title: /srv/absent, parameters: { ensure: absent } } # goes
- { type: exec, title: /bin/true } # goes
- { type: host, title: db, parameters: { ip: 192.0.2.1 } } # goes
- { type: host, title: web, parameters: { ip: 192.0.2.2, target: /srv/hosts } } # goes
- { type: file_line, title: old-title, parameters: { path: /srv/lines, line: kept } }
- { type: file_line, title: token, parameters: { path: /srv/lines, line: hunter2 }, sensitive_parameters: [line] } # goes
- { type: ini_setting, title: port, parameters: { path: /srv/ini, section: a, setting: port, value: "1" } } # goes
$(for n in $(seq 12); do echo "- { type: mailalias, title: m$n, parameters: { recipient: root } } # goes"; done)
END
touch /srv/lines; apply site.yaml; apply other.yaml; said 'left the catalog'
grep -c hunter2 /var/lib/catalog-agent/applied.json
sed -i '/# goes/d; s/old-title/new-title/' site.yaml; rm /srv/deleted; touch /srv/absent
apply site.yaml --noop --log-format json; grep -c '"event":"left"' "$LOG"
apply site.yaml --report /run/report.json; log 'left the'; jq '.left | length' /run/report.json
apply site.yaml; said 'left the catalog'
