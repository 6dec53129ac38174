# What is rolled back is due again under its schedule, is no drift, and owes no refresh.
site() { catalog site.yaml <<END
- { type: file, title: /srv/daily, parameters: { content: a, schedule: daily } }
- { type: file, title: /srv/conf, parameters: { $1, notify: "Exec[reboot]" } }
- { type: exec, title: step, parameters: { command: $2 } }
- { type: exec, title: reboot, parameters: { command: /bin/touch /srv/rebooted, refreshonly: true, require: "Exec[step]" } }
END
}
site 'content: a' /bin/false; apply site.yaml --rollback; ls /srv
site 'ensure: absent' /bin/true; apply site.yaml --rollback; said corrective; ls /srv
