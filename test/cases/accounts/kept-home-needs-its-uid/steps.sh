# A new account fails over a home that a rebuilt host has kept, until the catalog hands all of it over.
real_key A; install -d -m 700 /home/carol/.ssh; echo "ssh-ed25519 $A laptop" >/home/carol/.ssh/authorized_keys
chown -R 1003:1003 /home/carol
site() {
  catalog site.yaml <<YAML
- { type: user, title: carol, parameters: { ensure: present, password: '*' } }
- { type: file, title: /home/carol, parameters: { ensure: directory, owner: carol, recurse: $1 } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: carol, key: $A } }
YAML
}
site false; apply site.yaml; said 'uid: 1003'; account carol
site true; apply site.yaml; login carol A
