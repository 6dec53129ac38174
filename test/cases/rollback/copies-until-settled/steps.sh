# A rollback has its copies whatever `backup` says, and they go once the run is kept or taken back.
echo old | tee /srv/a >/srv/b
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: "new\n", backup: false } }
- { type: file, title: /srv/b, parameters: { ensure: absent } }
END
apply site.yaml --rollback --no-backup --check /bin/false
cat /srv/a /srv/b; $TOOL restore --list
$TOOL enable
apply site.yaml --rollback
$TOOL restore --list | awk '{ print $NF }'
