# A revocation that must leave the key in a shared file fails. It succeeds once every account that can log in there revokes it.
real_key A; useradd -m ada; useradd -m bob; useradd -m cy; echo "ssh-ed25519 $A leaver" >/etc/ssh/team_keys
printf '%s\n' 'DenyUsers cy' 'Match User ada,bob,cy' 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/team_keys' >/etc/ssh/sshd_config.d/team.conf
catalog site.yaml <<<"- { type: ssh_authorized_key, title: leaver, parameters: { ensure: absent, user: ada, key: $A } }"
apply site.yaml; said 'for bob'; said 'cy'; login bob A; login cy A
echo "- { type: ssh_authorized_key, title: leaver at bob, parameters: { ensure: absent, user: bob, key: $A } }" >>site.yaml
predicts site.yaml; login ada A; login bob A; apply site.yaml
