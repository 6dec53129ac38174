# The diff of a key file shows the revoked key that an undo brings back.
useradd -m ada; printf 'ssh-ed25519 %s\n' "$A old" "$B kept" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<<"- { type: ssh_authorized_key, title: old, parameters: { ensure: absent, user: ada, type: ssh-ed25519, key: $A } }"
apply site.yaml
for flag in --noop --show-diff; do undo $flag; log '^\+ssh' | sed "s|$A|A|"; done
