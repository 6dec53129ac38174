# The key of an earlier run stays while it is the only way in, and the rest is taken back. A password is a way in too.
real_key A; real_key B; useradd -m -p '*' ada
useradd -m -p '*' bob; echo "ssh-ed25519 $A ada" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
- { type: file, title: /srv/one, parameters: { content: x } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $B } }
- { type: file, title: /srv/two, parameters: { content: x } }
END
apply site.yaml; rm /home/ada/.ssh/authorized_keys
undo --noop; said 'Ssh_authorized_key[bob]: it stays as the run left it'
undo; said "'agent undo 1' again"; login bob B; show /srv/one /srv/two
usermod -p '$6$one$first' ada
undo 1; login bob B
