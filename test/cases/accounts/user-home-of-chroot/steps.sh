# A home that did not move is not a success.
real_key A; useradd -m -p '*' ada; chown root: /home/ada; chmod 755 /home/ada
echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: user, title: ada, parameters: { home: /srv/ada, managehome: true } }
Y
login ada A; apply site.yaml; login ada A; ls -d /srv/ada /home/ada 2>/dev/null; apply site.yaml
