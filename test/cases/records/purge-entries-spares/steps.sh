# A purge keeps revoked host keys, what other resources put in the file, and a job that is adopted.
useradd ada
echo "secret ssh-ed25519 $A" >/run/hashed; ssh-keygen -qH -f /run/hashed >/dev/null 2>&1
{ cat /run/hashed; printf '%s\n' "@revoked * ssh-ed25519 $B" "stale ssh-ed25519 $C"; } >/etc/ssh/ssh_known_hosts
printf 'stale: a,\r\n  b\r\nkept:   a,\r\n  b\r\nline: root\r\n' >/etc/aliases
printf '%s\n' '1 1 * * * /bin/adopted' '# Puppet Name: moved' '2 2 * * * /bin/moved' '3 3 * * * /bin/stale --password=x' | crontab -
catalog site.yaml <<'YAML'
- { type: resources, title: [cron, sshkey, mailalias, host], parameters: { purge: true } }
- { type: sshkey, title: secret@ed25519, parameters: { ensure: absent } }
- { type: mailalias, title: kept, parameters: { recipient: [a, b] } }
- { type: file_line, title: line, parameters: { path: /etc/aliases, line: "line: root" } }
- { type: file, title: /etc/hosts, parameters: { content: "127.0.0.1 localhost\n", mode: "0644" } }
- { type: cron, title: adopted, parameters: { command: /bin/adopted, minute: 1, hour: 1 } }
- { type: cron, title: moved, parameters: { command: /bin/moved, minute: 2, hour: 2, user: ada } }
YAML
predicts site.yaml; log 'purge[:d]|hashed' | sed "s/${A: -12}/A/" | sed -E 's/line [0-9]+$/line N/'
cut -c-3 /etc/ssh/ssh_known_hosts; show /etc/aliases /etc/hosts; crontab -l; crontab -lu ada | tail -1
apply site.yaml
# Nor does it take what a resource that cannot be applied may mean.
printf '%s\n' "two ssh-ed25519 $A" "two ssh-ed25519 $B" "untyped ssh-ed25519 $C" >/etc/ssh/ssh_known_hosts
catalog doubtful.yaml <<YAML
- { type: resources, title: [sshkey, host], parameters: { purge: true } }
- { type: host, title: a, parameters: { ip: 127.0.0.1, name: { __ptype: Deferred, name: lookup } } }
- { type: sshkey, title: untyped, parameters: { key: $C } }
- { type: sshkey, title: two@ed25519, parameters: { key: $D } }
YAML
apply doubtful.yaml --skip-unsupported; log 'not purged'; cat /etc/hosts; keys /etc/ssh/ssh_known_hosts
