# A run that was killed between the change of /etc/passwd and the move of the home is not forgotten.
useradd -m ada
stand_in usermod <<<'/usr/sbin/usermod --home /srv/ada ada; kill -KILL $PPID'
catalog site.yaml <<<'- { type: user, title: ada, parameters: { home: /srv/ada, managehome: true } }'
apply site.yaml >/dev/null 2>&1; rm /run/bin/usermod
apply site.yaml; log ^Error
mv /home/ada /srv/ada; apply site.yaml
