# Unlike in Puppet, what subscribes to a purge or a tidy is refreshed when that removes something.
echo '5 * * * * /bin/report' | crontab -u root -
touch /srv/old.log
catalog site.yaml <<'END'
  - { type: resources, title: cron, parameters: { purge: true } }
  - { type: tidy, title: /srv, parameters: { recurse: 1, matches: "*.log" } }
  - { type: exec, title: /bin/echo purged >>/run/marks, parameters: { refreshonly: true, subscribe: "Resources[cron]" } }
  - { type: exec, title: /bin/echo tidied >>/run/marks, parameters: { refreshonly: true, subscribe: "Tidy[/srv]" } }
END
apply site.yaml; apply site.yaml; sort /run/marks
