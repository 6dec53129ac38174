# The server dies in the run, and a later command's program, or its PATH, lies on it.
mkdir /srv/export /srv/nas; printf '#!/bin/sh\ntrue\n' >/srv/export/job; chmod +x /srv/export/job
bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export /srv/nas & server=$!
await mountpoint -q /srv/nas
try() {
  rm -f /srv/independent
  catalog site.yaml <<END
- { type: file, title: /srv/nas/first, parameters: { content: "1\n" } }
- { type: exec, title: outage, parameters: { command: /bin/kill -STOP $server } }
- { type: exec, title: job, parameters: { $1, timeout: 2 } }
- { type: file, title: /srv/independent, parameters: { content: "3\n" } }
END
  LIMIT=12 apply site.yaml --probe-timeout 1; show /srv/independent
  kill -CONT $server
}
try 'command: /srv/nas/job'
try 'command: [/srv/nas/job, a]'
try 'command: [touch, /run/x], path: "/srv/nas:/usr/bin:/bin"'
