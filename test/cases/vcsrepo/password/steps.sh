# A URL's password reaches the server, and no output, command line or file.
release v1; git -C /srv/origin update-server-info
unset {http,https,all}_proxy {HTTP,HTTPS,ALL}_PROXY
node -e '
const server = http.createServer(({ url, headers }, response) => {
  if (headers.authorization !== `Basic ${btoa("ada:hunter2@x")}`)
    return response.writeHead(401, { "www-authenticate": "Basic realm=git" }).end();
  fs.readFile(`/srv/origin/.git${url.split("?")[0]}`, (error, data) => response.writeHead(error ? 404 : 200).end(data));
}).listen(0, "127.0.0.1", () => fs.writeFileSync("/run/port", String(server.address().port)))' >/dev/null 2>&1 &
await test -s /run/port
SOURCE="http://ada:hunter2@127.0.0.1:$(</run/port)/" working_copy 'ensure: latest'; apply site.yaml; show /srv/app
SOURCE="http://ada:hunter2%40x@127.0.0.1:$(</run/port)/" working_copy 'ensure: latest'
WRAP='strace -f --seccomp-bpf -e trace=execve -s 9999 -o /run/commands' apply site.yaml
release v2; git -C /srv/origin update-server-info
apply site.yaml --verbose; cat /srv/app/version
grep -rl hunter2 /run/all.log /run/commands /srv/app /var/lib/catalog-agent
kill $!
