# With preprocess_deferred = false, the default of Puppet 8, a function may use what an earlier resource of the run made.
small_site
pinned
printf '[agent]\npreprocess_deferred = false\n' >>/etc/puppet/puppet.conf
served_catalog <<'END'
- { type: Exec, title: make, parameters: { command: '/bin/sh -c "echo t0ken >/srv/token"', creates: /srv/token } }
- type: File
  title: /srv/app.conf
  parameters: { content: { __ptype: Deferred, name: file, arguments: [/srv/token] }, require: "Exec[make]" }
END
pull
show /srv/app.conf
echo '== a flag overrides the file'
rm /srv/token /srv/app.conf
pull --set preprocess_deferred=true
show /srv/app.conf
