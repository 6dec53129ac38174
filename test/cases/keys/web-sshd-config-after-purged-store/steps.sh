# A config from the web moves the keys to a directory that is purged earlier in the catalog.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
real_key B; mkdir /etc/ssh/keys; echo "ssh-ed25519 $B own" | tee /etc/ssh/keys/{ada,leaver} >/dev/null
serve; echo 'AuthorizedKeysFile /etc/ssh/keys/%u' >/run/www/keys.conf
catalog site.yaml <<YAML
- { type: file, title: /etc/ssh/keys, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: file, title: /etc/ssh/sshd_config.d/keys.conf, parameters: { source: 'http://127.0.0.1:8080/bare/keys.conf' } }
YAML
predicts site.yaml; apply site.yaml; login ada A; login ada B; ls /etc/ssh/keys
