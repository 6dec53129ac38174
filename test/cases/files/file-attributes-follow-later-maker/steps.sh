# A file resource that makes nothing applies, at the end of the run, to what a later resource has made there.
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

echo '-- it does not come between the resources that follow it, and a purge waits'
mkdir /srv/old; echo data >/srv/old/db
catalog commands.yaml <<'YAML'
- { type: file, title: /srv/made, parameters: { owner: app } }
- { type: file, title: /srv/dry, parameters: { mode: "0600", noop: true } }
- { type: file, title: /srv/spool, parameters: { recurse: true, purge: true } }
- { type: exec, title: make, parameters: { command: touch /srv/made /srv/dry; mv /srv/old /srv/spool, path: /usr/bin } }
- { type: exec, title: account, parameters: { command: /usr/sbin/useradd app, require: "File[/srv/made]" } }
YAML
apply commands.yaml; show /srv/made /srv/dry /srv/spool/db

echo '-- its refresh stays owed, even through a container that has sent one'
cat >refresh.yaml <<'YAML'
defines:
  conf:
    resources:
      - { type: file, title: /srv/a, parameters: { content: "a\n" } }
      - { type: file, title: /srv/b, parameters: { mode: "0600" } }
resources:
  - { type: conf, title: c }
  - type: exec
    title: reload
    parameters: { command: "stat -c %a /srv/b >>/run/seen || echo none >>/run/seen", path: /usr/bin, refreshonly: true, subscribe: "Conf[c]" }
  - { type: ini_setting, title: port, parameters: { path: /srv/b, setting: port, value: "80" } }
YAML
for _ in 1 2 3; do apply refresh.yaml; done; show /run/seen
