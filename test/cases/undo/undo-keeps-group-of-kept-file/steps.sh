# A new account's own group is not freed while a file that the undo must leave still has it.
catalog site.yaml <<'END'
- { type: user, title: webapp, parameters: { system: true } }
- { type: file, title: /etc/app.conf, parameters: { content: one, group: webapp, mode: "0640" } }
END
apply site.yaml; echo two >>/etc/app.conf
undo; stat -c %G /etc/app.conf
