# Changes fail if they are for a file that Augeas does not load, or may be for one that it cannot parse.
echo DEBUG=1 | tee /srv/app.conf /srv/other.conf >'/srv/odd name'; printf 'TRACE=1\nif (\n' >/etc/default/garbled
catalog site.yaml <<'YAML'
- { type: augeas, title: no lens, parameters: { changes: rm /files/srv/app.conf/DEBUG } }
- { type: augeas, title: new file, parameters: { changes: set /files/srv/new.conf/DEBUG 0 } }
- { type: augeas, title: elsewhere, parameters: { incl: /srv/other.conf, lens: Shellvars.lns, context: /files/srv/app.conf, changes: rm DEBUG } }
- { type: augeas, title: guarded, parameters: { context: /files/srv/app.conf, changes: rm DEBUG, onlyif: match DEBUG size > 0 } }
- { type: augeas, title: unparsed, parameters: { changes: rm /files/etc/default//TRACE } }
- { type: augeas, title: not there, parameters: { incl: /srv/none, lens: Shellvars.lns, changes: rm DEBUG } }
- { type: augeas, title: spaced, parameters: { incl: /srv/odd name, lens: Shellvars.lns, changes: set DEBUG 0 } }
YAML
LIMIT=180 apply site.yaml; log ^Error | cut -d' ' -f3-; cat '/srv/odd name'
