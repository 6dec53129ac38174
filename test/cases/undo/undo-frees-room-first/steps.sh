# On a full disk, a small file is put back where it lies, and a large one once the rest of the undo has made room.
mount -t tmpfs -o size=1m data /srv
echo old >/srv/conf; head -c 200k /dev/zero >/srv/db; head -c 500k /dev/zero >/run/big
catalog site.yaml <<'YAML'
- { type: file, title: /srv/big, parameters: { source: /run/big } }
- { type: file, title: /srv/db, parameters: { ensure: absent } }
- { type: file, title: /srv/conf, parameters: { content: new } }
YAML
apply site.yaml; cat /dev/zero >/srv/app.log 2>/dev/null
undo; cat /srv/conf; stat -c %s /srv/db; ls -A /srv
