# An account that cannot be removed, since it is in use, still loses its keys to the every-account purge.
real_key A; useradd -m -p '*' kim; echo "ssh-ed25519 $A laptop" | put kim /home/kim/.ssh/authorized_keys
setpriv --reuid kim sleep 60 & busy=$!
await pgrep -u kim
catalog site.yaml <<E
- { type: resources, title: ssh_authorized_key, parameters: { purge: true, unless_system_user: true } }
- { type: user, title: kim, parameters: { ensure: absent, managehome: true } }
E
login kim A; apply site.yaml; login kim A; ls -d /home/kim; kill $busy
