# A file that changes between every read and the rename fails its resource, and none of the other program's lines is lost.
echo '10.0.0.1 db' >/etc/hosts
mv /usr/bin/augtool /usr/bin/augtool.real
cat >/usr/bin/augtool <<'END'
#!/bin/sh
echo '10.9.9.9 theirs' | tee -a /run/added >>/etc/hosts
exec /usr/bin/augtool.real "$@"
END
chmod +x /usr/bin/augtool
catalog site.yaml <<'END'
  - { type: augeas, title: db, parameters: { incl: /etc/hosts, lens: Hosts.lns, changes: set 1/ipaddr 10.0.0.2 } }
END
apply site.yaml
said 'another program keeps changing it'
head -1 /etc/hosts
tail -n +2 /etc/hosts | cmp - /run/added && echo 'all their lines are there'
