# An undo gives each unit exactly the links and the mask that it had.
stand_in_systemd
for name in off on masked tomask; do unit_file u-$name.service WantedBy=multi-user.target; done
unit_file u-part.service 'WantedBy=multi-user.target timers.target'
systemctl -q enable u-on u-tomask u-part; systemctl -q add-wants graphical.target u-on; systemctl -q mask u-masked
rm /etc/systemd/system/timers.target.wants/u-part.service
catalog site.yaml <<'END'
- { type: service, title: u-off, parameters: { enable: true, ensure: running } }
- { type: service, title: u-on, parameters: { enable: false } }
- { type: service, title: u-masked, parameters: { enable: true } }
- { type: service, title: u-tomask, parameters: { enable: mask } }
- { type: service, title: u-part, parameters: { enable: true } }
END
before=$(unit_links 'u-*'); apply site.yaml; after=$(unit_links 'u-*'); job_calls
undo --noop; log '' | grep ^Service | sed 's/ (noop)$//' >/run/predicted
undo; log ^Service | diff /run/predicted - && echo 'the dry run was right'
job_calls; diff <(echo "$before") <(unit_links 'u-*') && echo 'as before the run'
undo 1; log ^Service
undo 2; diff <(echo "$after") <(unit_links 'u-*') && echo 'as after the run'
