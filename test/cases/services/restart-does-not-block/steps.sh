# A catalog's own restart may return before systemd has made it. The new invocation is then no sign of a crash.
stand_in_systemd; unit_file web.service; echo active >/run/units/web
mv /run/bin/systemctl /run/bin/plain-systemctl
stand_in systemctl <<'SH'
plain-systemctl "$@" || exit
[[ $1 != show ]] || echo "InvocationID=$$"
SH
catalog site.yaml <<'END'
- { type: file, title: /srv/web.conf, parameters: { content: x, notify: "Service[web]" } }
- { type: service, title: web, parameters: { ensure: running, restart: /bin/true } }
END
apply site.yaml
