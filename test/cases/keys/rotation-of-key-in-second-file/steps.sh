# The old key of that name is only in sshd's second file.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
mv /home/ada/.ssh/authorized_keys{,2}; real_key B
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $B } }"
apply site.yaml; login ada A; login ada B
