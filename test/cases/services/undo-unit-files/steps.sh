# A new unit is stopped and disabled before its file goes. systemd is reloaded before a unit restarts without its drop-in.
stand_in_systemd; unit_file old.service; echo active >/run/units/old; mkdir /etc/systemd/system/old.service.d
catalog site.yaml <<'END'
- { type: file, title: /etc/systemd/system/new.service, parameters: { content: "[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n" } }
- { type: service, title: new, parameters: { ensure: running, enable: true } }
- { type: file, title: /etc/systemd/system/old.service.d/site.conf, parameters: { content: "[Service]\nNice=5\n", notify: "Service[old]" } }
- { type: service, title: old, parameters: { ensure: running } }
END
apply site.yaml; : >/run/calls
undo; grep -vE '^(is-|show)' /run/calls; unit_links new.service
