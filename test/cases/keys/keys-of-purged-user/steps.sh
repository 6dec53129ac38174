# A removed account's keys do not wait in the store for the next account of its name.
mkdir /etc/ssh/keys; echo 'AuthorizedKeysFile /etc/ssh/keys/%u' >/etc/ssh/sshd_config.d/store.conf
useradd -u 4100 kim; useradd -u 4101 lee; echo "ssh-ed25519 $A old" | tee /etc/ssh/keys/kim >/etc/ssh/keys/lee
catalog site.yaml <<E
- { type: user, title: lee, parameters: { ensure: absent } }
- { type: resources, title: user, parameters: { purge: true } }
- { type: resources, title: ssh_authorized_key, parameters: { purge: true } }
E
apply site.yaml; account kim; keys /etc/ssh/keys/kim; keys /etc/ssh/keys/lee
