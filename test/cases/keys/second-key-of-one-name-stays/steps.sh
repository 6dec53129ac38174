# ssh-keygen gives each of a person's keys the same comment, so to declare one of them rotates no other.
useradd -m ada; printf '%s\n' "ssh-rsa $R ada@laptop" "ssh-ed25519 $A ada@laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<<"- { type: ssh_authorized_key, title: ada@laptop, parameters: { user: ada, key: $A } }"
apply site.yaml; keys /home/ada/.ssh/authorized_keys
