# The key still opens ada through a shared file, so the revocation must fail.
real_key A; useradd -m -p '*' ada; useradd -m -p '*' bob
printf 'UsePAM yes\nAuthorizedKeysFile .ssh/authorized_keys /etc/ssh/team\n' >/etc/ssh/sshd_config
echo "ssh-ed25519 $A carol" >/etc/ssh/team
catalog site.yaml <<Y
- { type: ssh_authorized_key, title: carol, parameters: { user: bob, key: $A, target: /etc/ssh/team } }
- { type: ssh_authorized_key, title: carol-not-ada, parameters: { ensure: absent, user: ada, key: $A } }
Y
apply site.yaml; login ada A
