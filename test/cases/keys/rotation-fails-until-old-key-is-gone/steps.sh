# A copy of the old key that cannot be removed fails each run, though no line has the old name any more.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
echo "ssh-ed25519 $A copy" | put ada /home/ada/.ssh/authorized_keys2; chattr +i /home/ada/.ssh/authorized_keys2
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $B } }"
apply site.yaml; apply site.yaml
chattr -i /home/ada/.ssh/authorized_keys2
apply site.yaml; apply site.yaml; login ada A
