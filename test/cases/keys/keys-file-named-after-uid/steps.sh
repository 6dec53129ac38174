# An account is not renumbered while that would shut out a key in a file that is named after its uid.
real_key B; useradd -m -u 4600 -p '*' ada; mkdir /etc/ssh/keys
echo 'AuthorizedKeysFile /etc/ssh/keys/%U' >/etc/ssh/sshd_config.d/keys.conf
printf 'ssh-ed25519 %s\n' "$A laptop" "$B desktop" >/etc/ssh/keys/4600
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { uid: 4700 } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
apply site.yaml; said 'named after the uid'; login ada B
echo "- { type: ssh_authorized_key, title: desktop, parameters: { user: ada, key: $B } }" >>site.yaml
apply site.yaml; id -u ada; login ada B
