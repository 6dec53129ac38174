# Commands get no stdin and their user's groups, may leave daemons, and die with their children on a timeout.
catalog site.yaml <<'YAML'
- { type: exec, title: stdin, parameters: { command: /bin/cat >/srv/stdin } }
- { type: exec, title: stderr, parameters: { command: /bin/echo one >/dev/stderr; echo two, user: nobody, logoutput: true } }
- type: exec
  title: daemon
  parameters:
    command: /bin/sh -c '(until test -e /run/go; do sleep 0.1; done; echo late; touch /srv/survived) &'
- { type: exec, title: groups, parameters: { command: /usr/bin/id -Gn >/tmp/groups, user: ada } }
- { type: exec, title: slow, parameters: { command: /bin/sh -c 'trap "" TERM; sleep 777 & wait', timeout: 0.3 } }
- { type: exec, title: guard, parameters: { command: /bin/touch /srv/wrongly, unless: /no/such/check } }
YAML
useradd -G adm ada
apply site.yaml; log
show /srv/stdin /srv/wrongly; cat /tmp/groups; pgrep -fc 'sleep 777'
touch /run/go; await test -e /srv/survived; show /srv/survived
