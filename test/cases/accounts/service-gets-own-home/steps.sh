# A system directory that served as a home stays where it is, and the account gets an empty one.
useradd -r -d /usr/sbin app
catalog site.yaml <<<'- { type: user, title: app, parameters: { home: /srv/app, managehome: true } }'
predicts site.yaml; stat -c '%n %U' /usr/sbin /srv/app; apply site.yaml
