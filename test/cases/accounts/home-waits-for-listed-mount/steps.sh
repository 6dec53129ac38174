# No home is made on, or moved to, a mount point that fstab lists and that is not mounted. A run after the mount does both.
mkdir /srv/homes; echo 'tmpfs /srv/homes tmpfs mode=755 0 0' >/etc/fstab; useradd -m ada; useradd -M bob
catalog site.yaml <<'YAML'
- { type: user, title: ada, parameters: { home: /srv/homes/ada, managehome: true } }
- { type: user, title: bob, parameters: { home: /srv/homes/bob, managehome: true } }
- { type: user, title: cy, parameters: { home: /srv/homes/cy, managehome: true } }
YAML
apply site.yaml; log '^Error'; ls /srv/homes; getent passwd ada bob cy | cut -d: -f6
mount /srv/homes; apply site.yaml; ls /srv/homes
