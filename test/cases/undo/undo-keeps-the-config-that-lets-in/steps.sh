# A config that the only working key needs stays, though the run changed no key.
real_key A; real_key B; useradd -m -p '*' ada
echo "ssh-ed25519 $A ada" | put ada /home/ada/.ssh/authorized_keys; mkdir /srv/keys
catalog site.yaml <<END
- { type: file, title: /etc/ssh/sshd_config.d/keys.conf, parameters: { content: "AuthorizedKeysFile /srv/keys/%u\n" } }
- { type: file, title: /srv/keys/ada, parameters: { content: "ssh-ed25519 $A ada\n", mode: "0644" } }
- { type: file, title: /srv/other, parameters: { content: x } }
END
apply site.yaml; rm /home/ada/.ssh/authorized_keys
undo; login ada A; show /srv/other
