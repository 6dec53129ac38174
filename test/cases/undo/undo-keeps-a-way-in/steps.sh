# The new key stays if the old one cannot come back, and a key file keeps its account's new uid.
real_key A; real_key B; useradd -m -p '*' ada; useradd -m -p '*' -u 2000 bob
echo "ssh-ed25519 $B old" | put ada /home/ada/.ssh/authorized_keys2
echo "ssh-ed25519 $B old" | put bob /home/bob/.ssh/authorized_keys; chown root /home/bob; chmod 755 /home/bob
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: user, title: bob, parameters: { uid: 2001 } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, type: ssh-ed25519, key: $A } }
YAML
apply site.yaml
echo '# a note' >>/home/ada/.ssh/authorized_keys2
undo; login ada A; login bob B
: >/home/ada/.ssh/authorized_keys2
undo 1; login ada A; login ada B
