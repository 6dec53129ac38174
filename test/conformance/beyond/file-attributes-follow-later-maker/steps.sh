# A file resource that makes nothing applies to what a later resource of the same run makes there.
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/app.ini, /srv/parent, /srv/never], parameters: { owner: daemon, mode: "0640" } }
- { type: ini_setting, title: port, parameters: { path: /srv/app.ini, setting: port, value: "80" } }
- { type: mount, title: /srv/parent/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- type: exec
  title: reload
  parameters: { command: /usr/bin/stat -c %U /srv/app.ini >>/run/seen, refreshonly: true, subscribe: "File[/srv/app.ini]" }
YAML
predicts site.yaml; show /srv/app.ini /srv/parent /srv/never /run/seen
apply site.yaml

echo '-- made by a command'
catalog command.yaml <<'YAML'
- { type: file, title: /srv/made, parameters: { mode: "0600" } }
- { type: file, title: /srv/orphan, parameters: { owner: nosuch } }
- { type: file, title: /srv/dry, parameters: { mode: "0600", noop: true } }
- { type: exec, title: make, parameters: { command: /usr/bin/touch /srv/made /srv/orphan /srv/dry } }
- { type: file, title: /srv/dependent, parameters: { ensure: file, require: "File[/srv/orphan]" } }
YAML
apply command.yaml; said 'File[/srv/orphan], which failed'; show /srv/made /srv/dry /srv/dependent
