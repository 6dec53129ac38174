# An administrator who was replaced, home and all, comes back with a working key, and the successor goes.
real_key A; real_key B; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys; chmod 700 /home/ada
catalog site.yaml <<YAML
- { type: user, title: bob, parameters: { managehome: true, password: "*" } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $B } }
- { type: cron, title: job, parameters: { user: bob, command: /bin/true } }
- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }
YAML
apply site.yaml; undo; login ada A; account bob; show /home/bob
undo; login bob B; account ada
