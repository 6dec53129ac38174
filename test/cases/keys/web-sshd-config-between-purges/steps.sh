# A directory that is purged before a config from the web arrives does not settle what a later purge spares.
real_key B; useradd -m -p '*' ada; mkdir /etc/ssh/keys /srv/old; touch /srv/old/stale; echo "ssh-ed25519 $B own" >/etc/ssh/keys/ada
serve; echo 'AuthorizedKeysFile /etc/ssh/keys/%u' >/run/www/keys.conf
catalog site.yaml <<YAML
- { type: file, title: /srv/old, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: file, title: /etc/ssh/sshd_config.d/keys.conf, parameters: { source: 'http://127.0.0.1:8080/bare/keys.conf' } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: file, title: /etc/ssh/keys, parameters: { ensure: directory, recurse: true, purge: true } }
YAML
apply site.yaml; login ada B
