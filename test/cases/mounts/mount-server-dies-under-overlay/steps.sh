# The server dies in the run, and a file lies on an overlay whose lower layer is on it.
mkdir /srv/{export,nas,t,app}; mount -t tmpfs t /srv/t; mkdir /srv/t/{u,w}
bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export /srv/nas & server=$!
await mountpoint -q /srv/nas
mount -t overlay overlay -o lowerdir=/srv/nas,upperdir=/srv/t/u,workdir=/srv/t/w /srv/app
catalog site.yaml <<END
- { type: exec, title: outage, parameters: { command: /bin/kill -STOP $server } }
- { type: file, title: /srv/app/conf, parameters: { content: "2\n" } }
- { type: file, title: /srv/independent, parameters: { content: "3\n" } }
END
LIMIT=15 apply site.yaml --probe-timeout 1; show /srv/independent
kill -CONT $server
