# A purge fails while an undeclared key in a shared file opens the account. To declare that key is a way out.
real_key B; useradd -m -p '*' ada; useradd -m -p '*' bob
echo "ssh-ed25519 $B on call" >/etc/ssh/admin_keys
echo 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/admin_keys' >/etc/ssh/sshd_config.d/admins.conf
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
apply site.yaml; said '/etc/ssh/admin_keys is not purged'; login bob B
echo "- { type: ssh_authorized_key, title: on call, parameters: { user: root, key: $B, target: /etc/ssh/admin_keys } }" >>site.yaml
apply site.yaml
echo "expiry-time=\"20200101\" ssh-ed25519 $C intern" >>/etc/ssh/admin_keys; apply site.yaml; said 'is not purged'
