# A dead server in the PATH does not hold up the sync of many new files.
unwritten 0
mkdir /srv/{export,dead,node}; ln -s "$(command -v node)" /srv/node
bindfs -f /srv/export /srv/dead &
server=$!
await mountpoint /srv/dead
kill -STOP $server
for n in {10..99}; do echo "- { type: file, title: /srv/f$n, parameters: { content: x } }"; done | catalog site.yaml
LIMIT=10 WRAP='env PATH=/srv/node:/srv/dead/bin:/usr/bin' apply site.yaml
kill -CONT $server; umount /srv/dead
