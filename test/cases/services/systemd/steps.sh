# Real systemctl enables and masks offline; a stand-in plays the running manager. The VM suite has the real one.
stand_in systemctl <<'SH'
case $1 in
  is-active) test -e /run/active ;;
  show) [[ /etc/systemd/system/demo.service -nt /run/loaded ]] && echo NeedDaemonReload=yes ;;
  daemon-reload) touch /run/loaded; echo "$1" >>/run/events ;;
  start | restart) touch /run/active; echo "$1" >>/run/events ;;
  stop) rm /run/active; echo "$1" >>/run/events ;;
  *) exec /bin/systemctl "$@" ;;
esac
SH
step() {
  catalog site.yaml <<YAML
- { type: service, title: demo, parameters: { $1 } }
- { type: file, title: /etc/systemd/system/demo.service, parameters: { content: "# $2\n[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n", notify: "Service[demo]" } }
YAML
  : >/run/events; apply site.yaml --noop; apply site.yaml; xargs </run/events; /bin/systemctl is-enabled demo; apply site.yaml
}
step 'ensure: running, enable: true' 1; step 'ensure: running, enable: true' 2; step 'ensure: stopped, enable: false' 3
mv /etc/systemd/system/demo.service /lib/systemd/system/
for enable in mask true; do
  catalog site.yaml <<<"- { type: service, title: demo, parameters: { enable: $enable } }"
  apply site.yaml; /bin/systemctl is-enabled demo; apply site.yaml
done
catalog site.yaml <<<"- { type: service, title: no-such, parameters: { enable: true } }"; apply site.yaml; log
