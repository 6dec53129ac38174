# An account is renamed and keeps its home. The new one is not purged.
real_key A; useradd -m -u 4000 -p '*' old
echo "ssh-ed25519 $A laptop" | put old /home/old/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: user, title: old, parameters: { ensure: absent, purge_ssh_keys: true } }
- { type: user, title: new, parameters: { ensure: present, uid: 4000, home: /home/old, password: '*' } }
Y
apply site.yaml; login new A
