# When a run adds to an enabled unit's [Install] section, in its file or in a drop-in, `enable: true` makes the new links.
stand_in_systemd
declare_unit() {
  catalog site.yaml <<END
- type: file
  title: /etc/systemd/system/worker.service
  parameters: { content: "[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=$1\n", notify: "Service[worker]" }
- { type: service, title: worker, parameters: { enable: true } }
END
}
declare_unit multi-user.target; apply site.yaml
declare_unit 'multi-user.target graphical.target'; predicts site.yaml; unit_links 'work*'
mkdir /etc/systemd/system/worker.service.d
printf '%s\n' '[Install]' RequiredBy=%p-pool.target Alias=workman.service >/etc/systemd/system/worker.service.d/more.conf
apply site.yaml; unit_links 'work*'; apply site.yaml
