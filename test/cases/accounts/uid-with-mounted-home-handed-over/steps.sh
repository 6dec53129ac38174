# A home that is a mount point holds up no new uid if a file gives all of it to the user.
real_key A; mkdir /srv/db; mount -t tmpfs -o mode=755 db /srv/db; useradd -u 2000 -d /srv/db -p '*' db; chown db /srv/db
echo "ssh-ed25519 $A laptop" | put db /srv/db/.ssh/authorized_keys
catalog site.yaml <<YAML
- { type: user, title: db, parameters: { uid: 2500 } }
- { type: file, title: /srv/db, parameters: { ensure: directory, owner: db, recurse: true } }
YAML
apply site.yaml; said 'still has the old uid'; stat -c %u /srv/db /srv/db/.ssh/authorized_keys; login db A
