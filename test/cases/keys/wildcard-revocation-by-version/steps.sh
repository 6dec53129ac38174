# A revocation edits what a wildcard matches only if sshd expands it. The stand-ins hold only a release.
useradd -m ada; echo "ssh-ed25519 $A old" | put ada /home/ada/.ssh/old.pub
echo 'AuthorizedKeysFile .ssh/authorized_keys .ssh/*.pub' >/etc/ssh/sshd_config.d/keys.conf
catalog site.yaml <<<'- { type: ssh_authorized_key, title: old, parameters: { user: ada, ensure: absent } }'
for release in OpenSSH_9.9p1 unknown OpenSSH_10.0p2; do
  stand_in sshd <<<"# $release"; echo "$release: $(apply site.yaml), $(grep -c "$A" /home/ada/.ssh/old.pub) left"
done
