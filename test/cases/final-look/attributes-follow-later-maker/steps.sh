# A file resource that makes nothing applies to what a later resource has made there.
mkdir /srv/release; touch /srv/release/f
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/app.ini, /srv/parent, /srv/never], parameters: { owner: daemon, mode: "0640" } }
- { type: ini_setting, title: port, parameters: { path: /srv/app.ini, setting: port, value: "80" } }
- { type: mount, title: /srv/parent/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: file, title: /srv/current/f, parameters: { mode: "0600", before: "File[/srv/current]" } }
- { type: file, title: /srv/current, parameters: { ensure: link, target: release } }
YAML
predicts site.yaml; show /srv/app.ini /srv/parent /srv/never /srv/release/f
apply site.yaml
