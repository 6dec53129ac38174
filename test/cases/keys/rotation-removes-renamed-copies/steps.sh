# The old key also goes where it has another name or options. Other keys stay, and the dry run knows.
real_key A; real_key B; useradd -m -p '*' ada
printf '%s\n' "ssh-ed25519 $A laptop" "no-pty ssh-ed25519 $A spare" "ssh-ed25519 $C desk" | put ada /home/ada/.ssh/authorized_keys
printf '%s\n' "ssh-ed25519 $A" "ssh-ed25519 $D phone" | put ada /home/ada/.ssh/authorized_keys2
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $B } }"
predicts site.yaml; apply site.yaml
keys /home/ada/.ssh/authorized_keys; keys /home/ada/.ssh/authorized_keys2; login ada A; login ada B
