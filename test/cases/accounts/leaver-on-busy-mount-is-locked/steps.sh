# A leaver whose home cannot be unmounted is locked all the same.
real_key A; mkdir /home/ada; mount -t tmpfs -o mode=755 home /home/ada; useradd -p '*' ada
echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
pushd /home/ada >/dev/null; busy ada >/dev/null; popd >/dev/null
catalog site.yaml <<YAML
- { type: mount, title: /home/ada, parameters: { ensure: absent } }
- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }
YAML
login ada A; apply site.yaml; said 'the account is locked; end its processes and run again'; login ada A; kill $!
