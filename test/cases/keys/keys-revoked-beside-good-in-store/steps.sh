# One declared key is on sshd's revocation list and one is good, so the strays go from both files.
real_key A; real_key B; real_key C; useradd -m -p '*' ada; mkdir /etc/ssh/keys; cp /run/key-A.pub /etc/ssh/revoked
printf '%s\n' 'UsePAM yes' 'RevokedKeys /etc/ssh/revoked' 'AuthorizedKeysFile "/etc/ssh/keys/%U" .ssh/extra' >/etc/ssh/sshd_config
echo "ssh-ed25519 $C stray" | tee "/etc/ssh/keys/$(id -u ada)" | put ada /home/ada/.ssh/extra
catalog site.yaml <<E
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: lost, parameters: { user: ada, key: $A } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $B } }
E
apply site.yaml; said 'is revoked in'; login ada A; login ada B; login ada C; apply site.yaml
