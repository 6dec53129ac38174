# A new commit in the source ends the refusal that follows a rollback.
release v1; git clone -q /srv/origin /srv/app; release v2
working_copy 'ensure: latest'
echo '- { type: check, title: fixed, parameters: { command: /bin/grep -q v3 /srv/app/version } }' >>site.yaml
apply site.yaml --rollback >/dev/null; cat /srv/app/version
apply site.yaml --rollback >/dev/null; grep -c 'revision:' "$LOG"
release v3; apply site.yaml --rollback >/dev/null; cat /srv/app/version
