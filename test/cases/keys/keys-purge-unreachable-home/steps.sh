# A home that its user cannot reach does not fail the purge of every account, and its keys go too, since a chmod would let them in.
install -d -m 700 /srv/closed; useradd -m -d /srv/closed/svc svc; useradd -m zoe
for home in /srv/closed/svc /home/zoe; do
  mkdir $home/.ssh; echo "ssh-ed25519 $B stray" >$home/.ssh/authorized_keys; chown -R "${home##*/}:" $home
done
catalog site.yaml <<<'- { type: resources, title: ssh_authorized_key, parameters: { purge: true } }'
apply site.yaml; show /srv/closed/svc/.ssh/authorized_keys /home/zoe/.ssh/authorized_keys; apply site.yaml
