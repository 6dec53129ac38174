# The keys of an account with a clear password are skipped, so sshd must go on reading the old file.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<YAML
- { type: concat_file, title: /etc/ssh/sshd_config, parameters: {} }
- { type: concat_fragment, title: keys, parameters: { target: /etc/ssh/sshd_config, content: "AuthorizedKeysFile /etc/ssh/keys/%u" } }
- { type: user, title: ada, parameters: { password: hunter2 } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
apply site.yaml; login ada A
