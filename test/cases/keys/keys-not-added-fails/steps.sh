# A key that is never written, because a file resource sets the key file's content, fails. A revocation after it goes ahead.
real_key B; real_key C; useradd -m -p '*' ada; useradd -m -p '*' bob; install -d -o ada -m 700 /home/ada/.ssh
echo "ssh-ed25519 $C contractor" | put bob /home/bob/.ssh/authorized_keys
catalog site.yaml <<YAML
- { type: file, title: /home/ada/.ssh/authorized_keys, parameters: { owner: ada, content: "ssh-ed25519 $A old\n" } }
- { type: ssh_authorized_key, title: new laptop, parameters: { user: ada, key: $B } }
- { type: ssh_authorized_key, title: contractor, parameters: { user: bob, ensure: absent, require: 'Ssh_authorized_key[new laptop]' } }
- { type: file, title: /srv/ready, parameters: { content: x, require: 'Ssh_authorized_key[new laptop]' } }
YAML
apply site.yaml; said 'the key is not added'; login bob C; show /srv/ready; apply site.yaml
