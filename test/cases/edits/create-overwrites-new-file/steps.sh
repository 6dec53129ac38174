# A program makes the file after the agent has found it absent. With `replace: false`, the program's file stays.
# validate_cmd only holds the moment open: without it, that lasts as long as writing and syncing the new file.
cat >/run/check <<'END'
#!/bin/sh
touch /run/staged; until [ -e /run/their-turn-done ]; do sleep 0.05; done
END
chmod +x /run/check
catalog site.yaml <<'END'
  - { type: file, title: /srv/app.db, parameters: { content: "seed\n", replace: false, validate_cmd: /run/check % } }
END
(await test -e /run/staged; echo precious >/srv/app.db; touch /run/their-turn-done) &
apply site.yaml >/dev/null
wait
show /srv/app.db
