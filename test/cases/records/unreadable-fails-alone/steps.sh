# A job, a host or a setting that its reader would reject fails, and the others are written.
echo '127.0.0.1 localhost' >/srv/hosts
catalog site.yaml <<'END'
  - { type: cron, title: quote, parameters: { command: /bin/a, environment: 'A="open' } }
  - { type: cron, title: step, parameters: { command: /bin/b, minute: "*/0" } }
  - { type: cron, title: range, parameters: { command: /bin/c, hour: 20-25 } }
  - { type: cron, title: lines, parameters: { command: "/bin/d\n* * * * * /bin/e" } }
  - { type: cron, title: sound, parameters: { command: /bin/f, hour: 1, environment: "A='b c'" } }
  - { type: host, title: padded, parameters: { ip: 010.0.0.1, target: /srv/hosts } }
  - { type: ini_setting, title: section, parameters: { path: /srv/app.ini, setting: a, value: "1\n[admin]" } }
END
apply site.yaml; log '^Error' | grep -oE '\w+\[\w+\]' | xargs
crontab -l | grep -v '^#'; crontab -n /var/spool/cron/crontabs/root >/dev/null 2>&1; echo "crontab -n: exit $?"
show /srv/hosts /srv/app.ini
