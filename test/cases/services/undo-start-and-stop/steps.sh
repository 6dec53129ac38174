# An undo stops what the run started, and starts what it stopped once the old config is back. It can be repeated and undone.
echo old >/srv/b.conf; touch /run/b
own() { echo "provider: base, status: /usr/bin/test -e /run/$1, start: /bin/cp /srv/$1.conf /run/$1, stop: /bin/rm /run/$1"; }
catalog site.yaml <<END
- { type: file, title: /srv/a.conf, parameters: { content: "new\n", notify: "Service[a]" } }
- { type: service, title: a, parameters: { ensure: running, $(own a) } }
- { type: file, title: /srv/b.conf, parameters: { content: "new\n", before: "Service[b]" } }
- { type: service, title: b, parameters: { ensure: stopped, $(own b) } }
END
apply site.yaml
undo --noop; log ^Service; show /run/a /run/b
undo; log ^Service; show /run/a /run/b
undo 1; log ^Service
undo 2; show /run/a /run/b
