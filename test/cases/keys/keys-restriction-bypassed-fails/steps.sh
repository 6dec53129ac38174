# A key with a forced command fails while another copy gives it a shell. A purge removes that copy.
real_key A; useradd -m -p '*' backup2; mkdir /etc/ssh/keys
echo 'AuthorizedKeysFile /etc/ssh/keys/%u .ssh/authorized_keys' >/etc/ssh/sshd_config.d/keys.conf
echo "ssh-ed25519 $A backup" >/etc/ssh/keys/backup2
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: backup, parameters: { user: backup2, key: $A, options: [restrict, 'command="/bin/false"'] } }
YAML
apply site.yaml; said '/etc/ssh/keys/backup2:1 has this key with other options'
sed -i 's|^|from="10.0.0.0/8" |' /etc/ssh/keys/backup2; apply site.yaml
echo '- { type: user, title: backup2, parameters: { purge_ssh_keys: true } }' >>site.yaml
apply site.yaml; login backup2 A
