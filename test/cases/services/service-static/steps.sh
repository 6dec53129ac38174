# A unit with no [Install] section starts at boot only if another pulls it in. `enable` fails where it says otherwise.
stand_in_systemd
for name in orphan wired pinned activated; do unit_file $name.service; done
unit_file activated.socket WantedBy=sockets.target
ln -s ../{wired,pinned}.service /lib/systemd/system/multi-user.target.wants/
catalog site.yaml <<'END'
- { type: service, title: orphan, parameters: { enable: true } }
- { type: service, title: [wired, activated], parameters: { enable: true } }
- { type: service, title: pinned, parameters: { enable: false } }
END
apply site.yaml; log '^Error' | sed 's|/usr/lib|/lib|'
