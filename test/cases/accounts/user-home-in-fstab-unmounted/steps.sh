# Work on homes whose filesystem is not mounted fails, and is done once it is.
disk homes; mkdir /srv/home; echo '/srv/homes.img /srv/home ext4 loop 0 0' >/etc/fstab; mount /srv/home
for name in ada bob cy; do useradd -m -d /srv/home/$name $name; done; umount /srv/home
catalog site.yaml <<'YAML'
- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }
- { type: user, title: bob, parameters: { uid: 4700 } }
- { type: user, title: cy, parameters: { home: /srv/cy, managehome: true } }
YAML
apply site.yaml; log 'is not mounted' | grep -o 'User[^:]*' | sort -u
mount /srv/home; apply site.yaml; ls /srv/home; stat -c '%n %U' /srv/home/bob /srv/cy; apply site.yaml
