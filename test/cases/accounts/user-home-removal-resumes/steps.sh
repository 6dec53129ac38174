# A later run removes what a mount kept of a leaver's home.
useradd -m ada; mkdir /home/ada/nas; mount -t tmpfs nas /home/ada/nas
catalog site.yaml <<<'- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }'
apply site.yaml; apply site.yaml
umount /home/ada/nas; predicts site.yaml; show /home/ada; apply site.yaml
