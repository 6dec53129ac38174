# The output of a check in place is hidden for a secret file, and a directory, which could not return, is not replaced.
echo old >/srv/app.conf; mkdir /srv/tree
catalog site.yaml <<'END'
- { type: file, title: /srv/app.conf, parameters: { content: hunter2, show_diff: false, validate_cmd: /bin/cat /srv/app.conf /none } }
- { type: file, title: /srv/tree, parameters: { ensure: file, force: true, validate_cmd: /bin/true } }
END
apply site.yaml; said hunter2; said 'could not be brought back'; show /srv/app.conf /srv/tree
