# A re-owning that failed fails every run, until one can finish it.
disk homes; mkdir /srv/home; mount -o loop /srv/homes.img /srv/home
useradd -m -d /srv/home/ada -u 2000 ada; install -o ada -m 600 /dev/null /srv/home/ada/notes; chattr +i /srv/home/ada/notes
catalog site.yaml <<<'- { type: user, title: ada, parameters: { uid: 2500 } }'
succeeds site.yaml || echo 'the first run fails'
apply site.yaml
chattr -i /srv/home/ada/notes
succeeds site.yaml && stat -c %u /srv/home/ada/notes
chown 2000 /srv/home/ada/notes; apply site.yaml; stat -c %u /srv/home/ada/notes
