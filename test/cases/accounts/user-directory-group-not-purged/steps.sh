# A purge of groups spares the primary group of a directory account, which groupdel would refuse to remove.
mkdir -p /var/lib/extrausers; sed -i -E 's/^passwd:.*/& extrausers/' /etc/nsswitch.conf
groupadd -g 5100 staffers; groupadd -g 5101 unused; echo 'dora:x:5100:5100::/:/bin/sh' >/var/lib/extrausers/passwd
catalog site.yaml <<<'- { type: resources, title: group, parameters: { purge: true } }'
predicts site.yaml; getent group staffers unused; apply site.yaml
