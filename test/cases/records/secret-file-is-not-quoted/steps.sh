# What a secret file holds is in no message about its records, whether it is replaced or kept.
printf '10.9.8.7 db hushalias # hushremark\n' >/etc/hosts
printf 'ops: hushone\nops: hushtwo\n' >/etc/aliases
echo "db,hushalias ssh-ed25519 $B" >/etc/ssh/ssh_known_hosts
catalog site.yaml <<YAML
- {type: file, title: /etc/hosts, parameters: {show_diff: false}}
- {type: file, title: /etc/aliases, parameters: {show_diff: false}}
- {type: file, title: /etc/ssh/ssh_known_hosts, parameters: {show_diff: false}}
- {type: host, title: db, parameters: {ip: 10.0.0.1}}
- {type: mailalias, title: ops}
- {type: sshkey, title: db, parameters: {type: ssh-ed25519, key: $A}}
YAML
$TOOL apply site.yaml --show-diff >/run/out 2>&1
echo "changes: $(grep -c -- '->' /run/out)"
echo "quoted: $(grep -c -e hush -e 10.9.8.7 /run/out)"
echo "described: $(for type in host mailalias sshkey; do $TOOL resource $type; done | grep -c hush)"
echo "kept: $(cat /etc/hosts /etc/aliases /etc/ssh/ssh_known_hosts | grep -c hush)"
