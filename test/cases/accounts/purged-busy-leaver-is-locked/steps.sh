# A busy account that a purge cannot remove takes neither password nor key, and goes once it is idle.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
usermod -p '$6$salt$hash' ada; busy ada >/dev/null
catalog site.yaml <<<"- { type: resources, title: user, parameters: { purge: true, unless_system_user: $(($(id -u ada) - 1)), unless_uid: 65534 } }"
apply site.yaml --noop; said 'locked and not removed'
apply site.yaml; login ada A; getent shadow ada | cut -d: -f2,8
apply site.yaml
kill $!; wait; apply site.yaml; account ada
