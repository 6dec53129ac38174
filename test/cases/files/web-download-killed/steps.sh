# A download under way has no name that others could open, so a kill leaves nothing of it.
unset {http,https,no}_proxy {HTTP,HTTPS,NO}_PROXY
node -e "http.createServer((request, response) => request.method === 'HEAD' ? response.end() : response.write('part')).listen(8080, '127.0.0.1', () => fs.writeFileSync('/run/up', ''))" &
await test -e /run/up
export TMPDIR=/run/tmp; mkdir $TMPDIR
catalog site.yaml <<<'- { type: file, title: /srv/key, parameters: { source: "http://127.0.0.1:8080/key" } }'
$TOOL apply site.yaml >"$LOG" 2>&1 &
agent=$!
downloading() { find /proc/$agent/fd -lname '*(deleted)' -exec stat -L -c '%s %a' {} + | grep -x '4 600'; }
await downloading; find /srv $TMPDIR -mindepth 1
kill -KILL $agent; wait $agent 2>/dev/null; echo "exit $?"; find /srv $TMPDIR -mindepth 1
