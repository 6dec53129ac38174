# A revocation is taken back too if nobody could log in otherwise.
real_key A; real_key B; useradd -m -p '*' ada
useradd -m -p '*' bob; echo "ssh-ed25519 $A ada" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $B } }
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, ensure: absent } }
END
apply site.yaml --rollback --check /bin/false; said 'access is given back, since nobody could log in otherwise: Ssh_authorized_key[ada]'
login ada A; login bob B
