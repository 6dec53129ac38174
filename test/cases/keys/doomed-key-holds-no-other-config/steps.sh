# A change of sshd's config that leaves the working key file in use does not rely on the doomed key.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<YAML
- { type: file, title: /etc/ssh/sshd_config, parameters: { content: "UsePAM yes\\nAuthorizedKeysFile /etc/ssh/keys/%u .ssh/authorized_keys\\n" } }
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $B, options: no-such-option } }
YAML
apply site.yaml; log ^Error; grep -c /etc/ssh/keys /etc/ssh/sshd_config; login ada A
