# A watcher takes back a catalog that fails its check, applies none of it on drift, and applies the fix when it comes.
site() { catalog next.yaml <<END
- { type: file, title: /srv/app.conf, parameters: { content: "$1\n" } }
- { type: file, title: /srv/$1, parameters: { content: x } }
- { type: check, title: good, parameters: { command: /bin/grep -q good /srv/app.conf } }
END
mv next.yaml site.yaml; }
site good; watch_catalog site.yaml --rollback
site bad; await grep -q 'has been taken back' "$LOG"
cat /srv/app.conf; ls /srv
echo drift >/srv/app.conf; await grep -q 'has not changed since' "$LOG"
cat /srv/app.conf; ls /srv
site good-again; await test -e /srv/good-again; await $TOOL status
cat /srv/app.conf
end_watch
