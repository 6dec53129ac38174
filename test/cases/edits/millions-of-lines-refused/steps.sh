# A file of more lines than an edit can hold fails its resource at once, within a small heap.
head -c 30M /dev/zero | tr '\0' '\n' >/srv/hosts
catalog site.yaml <<'END'
  - { type: host, title: db, parameters: { ip: 10.0.0.1, target: /srv/hosts } }
  - { type: file, title: /srv/other, parameters: { content: x } }
END
NODE_OPTIONS=--max-old-space-size=128 apply site.yaml
said '/srv/hosts has more than 2000000 lines'
show /srv/other
