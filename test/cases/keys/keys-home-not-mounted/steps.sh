# While the filesystem that fstab lists for the homes is not mounted, keys fail. What lies on the bare mount point is still revoked.
real_key B; disk homes; mkdir /srv/home; echo '/srv/homes.img /srv/home ext4 loop,nofail 0 0' >/etc/fstab; mount /srv/home
useradd -m -d /srv/home/ada -p '*' ada; file=/srv/home/ada/.ssh/authorized_keys
echo "ssh-ed25519 $B contractor" | put ada $file; umount /srv/home
catalog revoke.yaml <<<"- { type: ssh_authorized_key, title: contractor, parameters: { ensure: absent, user: ada, key: $B } }"
catalog purge.yaml <<<'- { type: user, title: ada, parameters: { purge_ssh_keys: true } }'
catalog add.yaml <<YAML
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: ssh_authorized_key, title: desktop, parameters: { user: ada, key: $C } }
YAML
apply revoke.yaml; said '/srv/home is in /etc/fstab but is not mounted'; apply purge.yaml
$TOOL keys ada >/dev/null; echo "keys: exit $?"
echo "ssh-ed25519 $B contractor" | put ada $file; apply add.yaml; apply revoke.yaml; keys $file
mount /srv/home; apply revoke.yaml; login ada B
