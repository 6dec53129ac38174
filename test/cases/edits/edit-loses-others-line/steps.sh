# Another program adds a line while the run waits for a guard. An edit that comes later keeps that line,
# although an earlier resource, which had nothing to do, read the file before.
useradd -m -p '*' ann
try() {
  local file=$1 theirs=$2 first=$3 second=$4
  catalog site.yaml <<<"  - $first"
  apply site.yaml >/dev/null
  catalog site.yaml <<END
  - $first
  - { type: exec, title: check, parameters: { command: /bin/false, provider: shell, unless: "touch /run/asked; until [ -e /run/their-turn-done ]; do sleep 0.05; done" } }
  - ${second% \} \}}, require: "Exec[check]" } }
END
  rm -f /run/asked /run/their-turn-done
  (await test -e /run/asked; echo "$theirs" >>"$file"; touch /run/their-turn-done) &
  apply site.yaml
  wait
  echo "$file has their line: $(grep -c theirs "$file"), and ours: $(grep -c second "$file")"
}
try /etc/hosts '10.9.9.9 theirs' '{ type: host, title: first, parameters: { ip: 10.0.0.1 } }' '{ type: host, title: second, parameters: { ip: 10.0.0.2 } }'
try /var/spool/cron/crontabs/root '1 1 * * * /bin/theirs' '{ type: cron, title: a, parameters: { command: /bin/first } }' '{ type: cron, title: b, parameters: { command: /bin/second } }'
try /etc/aliases 'theirs: root' '{ type: mailalias, title: first, parameters: { recipient: root } }' '{ type: mailalias, title: second, parameters: { recipient: root } }'
try /etc/ssh/ssh_known_hosts "theirs ssh-ed25519 $C" "{ type: sshkey, title: first, parameters: { type: ssh-ed25519, key: $A } }" "{ type: sshkey, title: second, parameters: { type: ssh-ed25519, key: $B } }"
try /home/ann/.ssh/authorized_keys "ssh-ed25519 $C theirs" "{ type: ssh_authorized_key, title: first, parameters: { user: ann, key: $A } }" "{ type: ssh_authorized_key, title: second, parameters: { user: ann, key: $B } }"
try /etc/fstab 'tmpfs /mnt/theirs tmpfs defaults 0 0' '{ type: mount, title: /srv/first, parameters: { ensure: present, device: tmpfs, fstype: tmpfs } }' '{ type: mount, title: /srv/second, parameters: { ensure: present, device: tmpfs, fstype: tmpfs } }'
