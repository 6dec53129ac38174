# A catalog is the same one from commit to commit, in a dry run too, and its files go by the repository's names.
git_site; motd_site one; echo '- { type: file, title: /srv/old, parameters: { content: old } }' >>/srv/site/site.yaml
commit_site; follow first
motd_site one; commit_site; echo drift >/srv/motd
state() { find /var/lib/catalog-agent -type f -printf '%p %C@\n' | sort; }
drift() { jq -c '[.changes[].corrective, .left[].resource]' /run/report.json; }
state >/run/before; follow 'dry run' --noop --report /run/report.json; jq -r '.left[].resource' /run/report.json; state | diff /run/before -
follow second --report /run/report.json; drift
$TOOL history | grep -c "apply site.yaml (commit $(git -C /srv/site rev-parse --short=12 HEAD))"
motd_site two; commit_site
on_terminal "$TOOL apply site.yaml --repo file:///srv/site --ask"; asked
motd_site three; commit_site; LOG=/run/other.log follow 'dry run beside it' --noop; press 'yes\n'; ended ask; cat /srv/motd
echo '- { type: flie, title: a }' >>/srv/site/site.yaml; commit_site; follow broken; grep -o '[^ ]*site.yaml:3' "$LOG"
