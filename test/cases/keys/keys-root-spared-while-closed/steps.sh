# unless_uid spares root, whose keys must not go by way of `operator`.
useradd -r -M -N -g 0 -d /root -s /usr/sbin/nologin operator
printf 'UsePAM yes\nPermitRootLogin no\n' >/etc/ssh/sshd_config
echo "ssh-ed25519 $A breakglass" | put root /root/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: resources, title: ssh_authorized_key, parameters: { purge: true, unless_uid: [0] } }
Y
apply site.yaml; keys /root/.ssh/authorized_keys
