# A dry run finds the keys in a home that is yet to move.
useradd -m ada; printf 'ssh-ed25519 %s\n' "$A laptop" "$B stray" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<E
- { type: user, title: ada, parameters: { home: /srv/ada, managehome: true, purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
E
predicts site.yaml; keys /srv/ada/.ssh/authorized_keys
