# The command that creates a file which is gone runs first, even where many files require it through one collector.
catalog site.yaml <<'YAML'
- type: exec
  title: make ${{ n }}
  for_each: { n: [1, 2, 3, 4, 5, 6, 7, 8] }
  parameters: { command: "/bin/sh -c 'echo key >/srv/${{ n }}'", creates: "/srv/${{ n }}", tag: maker }
- type: file
  title: [/srv/1, /srv/2, /srv/3]
  parameters: { ensure: file, mode: "0600", require: { type: exec, where: { tag: maker } } }
YAML
private() { [[ $(stat -c %a /srv/3) == 600 ]]; }
watch_catalog site.yaml
for _ in 1 2; do sleep 0.2; rm /srv/3; await private; show /srv/3; done
end_watch
