# A user that waits for the user purge must still have its keys purged in this run.
real_key A; real_key B; useradd -m -u 4000 stray; useradd -m -u 4001 -p '*' ada
echo "ssh-ed25519 $A stray" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: resources, title: ssh_authorized_key, parameters: { purge: true } }
- { type: resources, title: user, parameters: { purge: true, unless_uid: [1000, 1001, 1002] } }
- { type: user, title: ada, parameters: { uid: 4000 } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $B } }
Y
apply site.yaml; login ada A; login ada B; apply site.yaml
