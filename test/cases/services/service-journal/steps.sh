# A unit that fails to start or restart shows the end of its journal, unless the resource holds a secret.
stand_in systemctl <<'SH'
case "$*" in
  'is-active -- live') ;;
  is-active*) exit 3 ;;
  is-enabled*) echo enabled ;;
  start* | restart*) echo 'Job failed.' >&2; exit 1 ;;
esac
SH
stand_in journalctl <<<'echo "${*: -1}: port 80 is taken"'
catalog site.yaml <<'END'
  - { type: service, title: web, parameters: { ensure: running } }
  - { type: notify, title: changed, parameters: { notify: "Service[live]" } }
  - { type: service, title: live }
  - { type: service, title: vault, parameters: { ensure: running, stop: !sensitive /bin/seal hush-token } }
END
apply site.yaml; log 'port 80'
