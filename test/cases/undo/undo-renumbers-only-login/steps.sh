# The only account that can log in gets its uid and home back, though its key file is closed to that uid until then.
real_key A; useradd -m -u 2001 -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
echo '- { type: user, title: ada, parameters: { uid: 2002, home: /srv/ada, managehome: true } }' | catalog site.yaml
apply site.yaml; undo; stat -c %u /home/ada/.ssh/authorized_keys; login ada A
