# A watcher does not take its own putting back for drift, and so does not try a rejected file over and over.
echo old >/srv/app.conf
catalog site.yaml <<'END'
- { type: file, title: /srv/app.conf, parameters: { content: new, validate_cmd: "echo >>/run/checks; false" } }
- { type: file, title: /srv/other, parameters: { content: x } }
END
watch_catalog site.yaml
for _ in 1 2; do rm /srv/other; await test -e /srv/other; done
end_watch; wc -l </run/checks; show /srv/app.conf
