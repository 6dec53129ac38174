# A unit, a drop-in and a timer: made, changed, taken back and removed.
stand_in_systemd; cp /run/bin/systemctl /usr/local/sbin; cd /run
cat >site.yaml <<'YAML'
include: { library: [systemd_unit, systemd_dropin, systemd_timer] }
variables: { state: present, word: a, limit: 1 }
resources:
  - type: systemd_unit
    title: app.service
    parameters: { ensure: "${{ state }}", content: "[Service]\nExecStart=/bin/${{ word }}\n[Install]\nWantedBy=multi-user.target\n" }
  - { type: systemd_dropin, title: app.service/limits, parameters: { ensure: "${{ state }}", content: "[Service]\nLimitNOFILE=${{ limit }}\n" } }
  - { type: systemd_timer, title: app-report, parameters: { ensure: "${{ state }}", on_calendar: daily, user: !sensitive reporter, command: !sensitive "echo \"$HOME\" 100%\ndate" } }
  - { type: user, title: reporter, parameters: { ensure: present } }
YAML
apply site.yaml --noop; apply site.yaml; job_calls; unit_links 'app*'; apply site.yaml
grep ExecStart /etc/systemd/system/app-report.service; stat -c "%U %a" /etc/systemd/system/app-report.sh; cat /etc/systemd/system/app-report.sh
ln -s app /run/units/app.service; : >/run/calls
apply site.yaml --var word=b; grep -c daemon-reload /run/calls; job_calls
apply site.yaml --var word=b --var limit=2; job_calls
undo; $TOOL enable >/dev/null; job_calls
apply site.yaml --var state=absent; job_calls; apply site.yaml --var state=absent
find /etc/systemd/system -path '*/app*' ! -type d
undo; job_calls; unit_links 'app*'
