# `enable` on a unit whose [Install] has only Also= enables and disables those units, but not one that has its own resource.
stand_in_systemd
unit_file boots.service Also=boots.socket; unit_file boots.socket WantedBy=sockets.target
for enable in true false; do
  catalog site.yaml <<<"- { type: service, title: boots, parameters: { enable: $enable } }"
  predicts site.yaml; unit_links 'boots.*'; apply site.yaml
done
catalog site.yaml <<'END'
- { type: service, title: boots, parameters: { enable: true } }
- { type: service, title: boots.socket, parameters: { enable: false } }
END
apply site.yaml
