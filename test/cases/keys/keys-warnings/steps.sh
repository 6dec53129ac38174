# Whatever keeps the promise from holding is said: other ways in, and keys that cannot work. A File's content is declared.
for name in ada bob cyd; do useradd -m $name; done; chmod 777 /home/bob
printf '%s\n' 'TrustedUserCAKeys /etc/ssh/ca.pub' 'Match User cyd' 'AuthorizedKeysCommand /usr/bin/lookup %u' >/etc/ssh/sshd_config.d/more.conf
catalog site.yaml <<YAML
- { type: user, title: [ada, cyd], parameters: { purge_ssh_keys: true } }
- { type: file, title: /home/ada/.ssh, parameters: { ensure: directory, owner: ada } }
- { type: file, title: /home/ada/.ssh/authorized_keys2, parameters: { content: "ssh-ed25519 $B from a File\n", owner: ada } }
- { type: ssh_authorized_key, title: open home, parameters: { user: bob, key: $A } }
- { type: ssh_authorized_key, title: unread, parameters: { user: cyd, key: $A, target: /home/cyd/elsewhere } }
YAML
apply site.yaml; apply site.yaml; log '^(Error|Warning)'
