# Removing `operator` must leave root's keys, though the config admits root only later in the run.
real_key A
useradd -r -M -N -g 0 -d /root -s /usr/sbin/nologin operator
printf 'UsePAM yes\nPermitRootLogin no\n' >/etc/ssh/sshd_config
echo "ssh-ed25519 $A admin" | put root /root/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: user, title: operator, parameters: { ensure: absent, purge_ssh_keys: true } }
- { type: file, title: /etc/ssh/sshd_config, parameters: { content: "UsePAM yes\nPermitRootLogin prohibit-password\n" } }
Y
apply site.yaml; login root A
