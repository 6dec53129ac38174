# Diffs leave out the host's private files and a crontab's variables, but not the checkout or what only may change.
echo 'password = hostonly' >/srv/debian.cnf
echo 'eve ALL=(ALL) NOPASSWD: ALL' >eve
chmod 600 /srv/debian.cnf eve
printf 'caf\351\n' >/srv/latin
mkdir -p /etc/cron.d
printf 'PATH=/bin\nPGPASSWORD = hostonly\n' >/etc/cron.d/dump
catalog site.yaml <<'END'
  - { type: file, title: /srv/my.cnf, parameters: { source: /srv/debian.cnf } }
  - { type: concat_file, title: /srv/joined }
  - { type: concat_fragment, title: a, parameters: { target: /srv/joined, source: /srv/debian.cnf } }
  - { type: file_line, title: job, parameters: { path: /etc/cron.d/dump, line: "@daily root dump a=b" } }
  - { type: file, title: /srv/latin, parameters: { content: "tea\n" } }
  - { type: exec, title: install, parameters: { command: /bin/true, before: ["File[/srv/new/eve]", "File[/srv/new/my.cnf]", "Concat_file[/srv/new/all]"] } }
  - { type: file, title: /srv/new/eve, parameters: { source: eve } }
  - { type: file, title: /srv/new/my.cnf, parameters: { source: /srv/debian.cnf } }
  - { type: concat_file, title: /srv/new/all }
  - { type: concat_fragment, title: b, parameters: { target: /srv/new/all, content: "inline\n" } }
  - { type: concat_fragment, title: c, parameters: { target: /srv/new/all, source: /srv/new/later } }
END
apply site.yaml --noop --show-diff
log '^([-+ ][^-+]|File|Concat)' | sed 's/: cannot be predicted[^(]*(/ (/; s/: cannot be predicted.*) (source/ (source/'
said hostonly
apply site.yaml --noop --show-diff --log-format json; said 'no diff'; said withheld
