# A bind puts the destination inside its own source. It is not copied into itself without end.
mkdir -p /srv/a /srv/src; echo one >/srv/src/f; mount --bind /srv/src /srv/a
catalog site.yaml <<'END'
- { type: file, title: /srv/a/b, parameters: { ensure: directory, recurse: true, source: /srv/src } }
END
LIMIT=20 predicts site.yaml
LIMIT=20 apply site.yaml
ls /srv/src/b
