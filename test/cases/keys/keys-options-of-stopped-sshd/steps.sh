# With no sshd running, keys and purges go by the arguments that its unit will give it, as this run leaves them.
useradd -m -p '*' ada; mkdir /etc/ssh/keys; echo "ssh-ed25519 $B contractor" >/etc/ssh/keys/ada
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: file, title: /etc/default/ssh, parameters: { content: "SSHD_OPTS='-4 -o AuthorizedKeysFile=/etc/ssh/keys/%u'\n" } }
YAML
predicts site.yaml; keys /etc/ssh/keys/ada; show /home/ada/.ssh
echo 'SSHD_OPTS="-f /etc/ssh/gone"' >/etc/default/ssh; sed -i '$d' site.yaml; apply site.yaml; said '/etc/default/ssh names it'
