# The other declared key is in a file that sshd does not read, so the rotation takes the last working key.
real_key A; real_key B; useradd -m -p '*' ada
printf 'UsePAM yes\nPubkeyAcceptedAlgorithms ssh-ed25519\n' >/etc/ssh/sshd_config
echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $R } }
- { type: ssh_authorized_key, title: spare, parameters: { user: ada, key: $B, target: /home/ada/.ssh/spare } }
Y
login ada A; apply site.yaml; login ada A; login ada B
