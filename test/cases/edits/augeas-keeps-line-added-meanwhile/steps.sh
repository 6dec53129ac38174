# Another program adds a line while augtool works on its copy. The edit is made again, on the file as it then is.
echo '10.0.0.1 db' >/etc/hosts
mv /usr/bin/augtool /usr/bin/augtool.real
cat >/usr/bin/augtool <<'END'
#!/bin/sh
grep -q theirs /etc/hosts || echo '10.9.9.9 theirs' >>/etc/hosts
exec /usr/bin/augtool.real "$@"
END
chmod +x /usr/bin/augtool
catalog site.yaml <<'END'
  - { type: augeas, title: db, parameters: { incl: /etc/hosts, lens: Hosts.lns, changes: set 1/ipaddr 10.0.0.2 } }
END
apply site.yaml
cat /etc/hosts
