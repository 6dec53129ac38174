# With the declared key in place nothing is rotated, so another key of that name stays in sshd's second file.
useradd -m ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
echo "ssh-ed25519 $B laptop" | put ada /home/ada/.ssh/authorized_keys2
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }"
apply site.yaml; keys /home/ada/.ssh/authorized_keys2
