# A refresh that failed in the run and worked in its rollback is not made again by the next run.
echo good >/srv/app.conf
site() { catalog site.yaml <<END
- { type: file, title: /srv/app.conf, parameters: { content: "$1\n", notify: "Exec[restart]" } }
- { type: exec, title: restart, parameters: { command: /bin/grep -q good /srv/app.conf, refreshonly: true } }
END
}
site bad; apply site.yaml --rollback
site good; apply site.yaml --rollback; status
