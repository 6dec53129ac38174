# systemd gets each question once for all services, and once more in the final look.
stand_in_systemd
for name in one two three; do unit_file $name.service WantedBy=multi-user.target; echo active >/run/units/$name; done
systemctl -q enable one two three; : >/run/calls
catalog site.yaml <<'END'
- { type: service, title: [one, two, three], parameters: { ensure: running, enable: true } }
- { type: exec, title: /usr/bin/touch /srv/done, parameters: { creates: /srv/done } }
END
for _ in 1 2; do apply site.yaml; cat /run/calls; : >/run/calls; done
