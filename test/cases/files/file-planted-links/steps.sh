# A user's link leads root only to what that user owns, at any depth, and also if it is swapped in meanwhile.
useradd -m -u 4700 ada; mkdir -p /srv/precious /home/ada/{own,swapped}; echo precious >/srv/precious/conf; chown -R ada: /home/ada
runuser -u ada -- sh -c 'cd; ln -s /srv/precious planted; ln -s own fine; ln -s /srv/precious/conf leaf; ln -s /srv/precious again; ln -s /srv/precious/new dangling'
catalog site.yaml <<'YAML'
- { type: file, title: [/home/ada/planted/conf, /home/ada/fine/conf], parameters: { content: "managed\n", owner: ada } }
- { type: file, title: [/home/ada/leaf, /home/ada/dangling], parameters: { content: "managed\n", links: follow } }
- { type: file, title: /srv/leak, parameters: { source: /home/ada/again/other } }
- { type: file_line, title: edit, parameters: { path: /home/ada/again/third, line: managed } }
- type: file
  title: /home/ada/swapped/conf
  parameters:
    content: "managed\n"
    validate_cmd: runuser -u ada -- sh -c 'cd; mv swapped moved; ln -s /srv/precious swapped' %
YAML
apply site.yaml; log '^[EF]'; tree /srv; show /home/ada/own/conf
mkdir /home/ada/race; chown ada: /home/ada/race
{ echo 'resources:'; for i in {1..300}; do echo "- { type: file, title: /home/ada/race/f$i, parameters: { content: x, owner: ada } }"; done; } >race.yaml
runuser -u ada -- node -e 'process.chdir("/home/ada"); fs.symlinkSync("/srv/precious", "evil");
  while (!fs.existsSync("/run/stop")) for (const [a, b] of [["race", "aside"], ["evil", "race"], ["race", "evil"], ["aside", "race"]]) fs.renameSync(a, b)' &
for _ in 1 2 3; do apply race.yaml >/dev/null; done
touch /run/stop; wait; ls -A /srv/precious
