# A repair refreshes its subscribers in the same run, even through a container that has sent a refresh already.
cat >site.yaml <<'YAML'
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
apply site.yaml; show /run/seen; apply site.yaml
