# Against the real Puppet, in both directions.
small_site
pinned
served_catalog <<<'- { type: Exec, title: hold, parameters: { command: "touch /run/started; while [ -e /run/hold ]; do sleep 0.05; done", provider: shell } }'
pull

puppet agent --disable 'disk swap'
pull
pull --noop
said 'disk swap'
puppet agent --enable

echo "== Puppet leaves the agent's lock alone"
rm /run/started
touch /run/hold
LOG=/run/first.log pull >/run/first &
await test -e /run/started
puppet agent --test 2>&1 | grep -o 'already in progress'
pull --noop
said 'a run is in progress'
rm /run/hold
wait $!
cat /run/first

echo "== and the agent Puppet's"
faults 'metadatas/plugins 1 silent'
: >/run/requests
puppet agent --test >/dev/null 2>&1 &
await grep -q metadatas/plugins /run/requests
pull
said 'a run is in progress'

echo '== unless that run has died'
kill -KILL $!
wait $! 2>/dev/null
pull
