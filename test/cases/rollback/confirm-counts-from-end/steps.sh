# The time counts from the end of the run, and a run cannot be confirmed before that.
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: a } }
- { type: exec, title: slow, parameters: { command: "/bin/sh -c 'until test -e /run/go; do sleep 0.1; done'" } }
END
apply site.yaml --confirm 5s >/run/applied &
await test -e /srv/a
confirm; said 'has not ended'
sleep 5; touch /run/go; wait $!; cat /run/applied
sleep 1; confirm
show /srv/a
