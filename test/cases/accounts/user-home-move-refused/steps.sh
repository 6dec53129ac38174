# A home that cannot move fails on every run and stays the account's home, so its keys work. Once it can move, it does.
real_key A; useradd -m ada; mkdir -p /srv/ada; echo theirs >/srv/ada/notes
catalog key.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }"
catalog site.yaml <<<'- { type: user, title: ada, parameters: { home: /srv/ada, managehome: true, shell: /bin/bash } }'
apply key.yaml; apply site.yaml; getent passwd ada | cut -d: -f6,7; login ada A; apply site.yaml; cat /srv/ada/notes
rm -r /srv/ada; apply site.yaml; getent passwd ada | cut -d: -f6,7; login ada A; apply site.yaml
