# The new key was let in under a name of its own first, and then takes over the old name.
useradd -m ada; printf '%s\n' "ssh-ed25519 $A alice" "ssh-ed25519 $B alice-new" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<<"- { type: ssh_authorized_key, title: alice, parameters: { user: ada, key: $B } }"
apply site.yaml; keys /home/ada/.ssh/authorized_keys; apply site.yaml
