# A check runs after all else, the final look included, and a dry run runs none.
catalog site.yaml <<'END'
- { type: check, title: whole, parameters: { command: "echo checked >>/run/log; grep -qx declared /srv/app.conf" } }
- { type: file, title: /srv/app.conf, parameters: { content: "declared\n" } }
- { type: exec, title: spoil, parameters: { command: "/bin/echo stock >/srv/app.conf; touch /run/spoilt", creates: /run/spoilt } }
END
apply site.yaml --noop; show /run/log
apply site.yaml
apply site.yaml
cat /run/log
