# An account from systemd's userdb shares a key file like any other, and stops doing so when its record goes.
real_key B; useradd -m ada; userdb_user dora 5100; ops_keys B
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
login dora B; apply site.yaml; said 'reads it for dora'; login dora B
rm /etc/userdb/*; apply site.yaml; login ada B
