# An account that only NSS knows can own files and have keys, and is never changed.
real_key A; mkdir -p /var/lib/extrausers; sed -i -E 's/^(passwd|group|shadow):.*/& extrausers/' /etc/nsswitch.conf
echo 'dora:x:5100:5100::/home/dora:/bin/sh' >/var/lib/extrausers/passwd; echo 'dora:*:19000::::::' >/var/lib/extrausers/shadow
printf '%s\n' 'people:x:5100:' 'remote:x:5101:dora' >/var/lib/extrausers/group
printf '%s\n' 'Match Group remote' 'AuthorizedKeysFile .ssh/remote' >/etc/ssh/sshd_config.d/x.conf
catalog site.yaml <<YAML
- { type: file, title: /home/dora, parameters: { ensure: directory, owner: dora, group: people } }
- { type: user, title: dora, parameters: { ensure: present, purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: dora, key: $A } }
YAML
apply site.yaml; stat -c '%n %a %U:%G' /home/dora /home/dora/.ssh/*; login dora A; apply site.yaml
catalog shell.yaml <<<'- { type: user, title: dora, parameters: { shell: /bin/bash } }'
apply shell.yaml; log; grep -c dora /etc/passwd
