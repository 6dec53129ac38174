# The newline at the end of a YAML block is no part of a title, a source, a link's target or a pattern.
mkdir /srv/app; echo kept >/srv/app/local.conf; echo master >/srv/master
catalog site.yaml <<'YAML'
- type: file
  title: >
    /srv/copy
  parameters:
    source: >
      /srv/master
- type: file
  title: /srv/link
  parameters:
    target: |
      /srv/master
- type: ini_setting
  title: a
  parameters:
    setting: a
    value: b
    path: >
      /srv/app.ini
- type: file
  title: /srv/app
  parameters:
    recurse: true
    purge: true
    ignore: >
      local.conf
YAML
apply site.yaml; tree /srv | tail -n +3
