# The disk has filled since the run. What the run replaced and removed comes back, though there is no room for a second copy.
mount -t tmpfs -o size=4m one /srv
head -c 1M /dev/urandom >/srv/db; echo gone >/srv/gone; chown daemon /srv/gone; before=$(cksum /srv/db)
catalog site.yaml <<'YAML'
- { type: file, title: /srv/db, parameters: { content: seed } }
- { type: file, title: /srv/gone, parameters: { ensure: absent } }
YAML
apply site.yaml --state-dir /srv/state; cat /dev/zero >/srv/app.log 2>/dev/null
undo --state-dir /srv/state; [[ $(cksum /srv/db) == "$before" ]] && show /srv/gone
apply site.yaml --state-dir /srv/state
