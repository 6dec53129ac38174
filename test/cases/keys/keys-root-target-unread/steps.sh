# Root's key goes to a file that sshd does not read for root. `operator` must not turn the lockout guard off.
real_key A; real_key B
useradd -r -M -N -g 0 -d /root -s /usr/sbin/nologin operator
printf 'UsePAM yes\nMatch User root\n AuthorizedKeysFile /etc/ssh/keys/root\n' >/etc/ssh/sshd_config
mkdir /etc/ssh/keys; echo "ssh-ed25519 $A old" >/etc/ssh/keys/root
catalog site.yaml <<Y
- { type: user, title: root, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: admin, parameters: { user: root, key: $B, target: /root/.ssh/authorized_keys } }
Y
login root A; apply site.yaml; login root A; login root B
