# A daemon that has no way to be stopped is named by the dry run of a rollback, and by the undo.
catalog site.yaml <<'END'
- { type: service, title: app, parameters: { ensure: running, provider: base, status: /usr/bin/test -e /run/app, start: /bin/touch /run/app } }
END
apply site.yaml --noop --rollback >/dev/null; said "it has no 'stop' command"
apply site.yaml
undo; said "Service[app]: it goes on running"
