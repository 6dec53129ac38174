# A leaver who was locked and is then declared again gets in as before.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
usermod -p '$6$salt$hash' -e 30000 ada; busy ada >/dev/null
catalog gone.yaml <<<'- { type: user, title: ada, parameters: { ensure: absent } }'
catalog back.yaml <<<'- { type: user, title: ada, parameters: { ensure: present } }'
apply gone.yaml; login ada A
predicts back.yaml; login ada A; getent shadow ada | cut -d: -f2,8; apply back.yaml; kill $!
