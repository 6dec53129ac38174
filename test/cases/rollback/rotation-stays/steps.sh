# A rollback leaves a rotated account its new key, whether the old one was in the same file or in another.
real_key A; real_key B; useradd -m -p '*' ada
useradd -m -p '*' bob; echo "ssh-ed25519 $A admin" | put root /root/.ssh/authorized_keys
echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
install -o bob -m 600 /dev/stdin /home/bob/keys <<<"ssh-ed25519 $A laptop"
printf '%s\n' 'Match User bob' 'AuthorizedKeysFile .ssh/authorized_keys keys' >/etc/ssh/sshd_config.d/bob.conf
catalog site.yaml <<END
- { type: ssh_authorized_key, title: ada, parameters: { name: laptop, user: ada, key: $B } }
- { type: ssh_authorized_key, title: bob, parameters: { name: laptop, user: bob, key: $B } }
END
apply site.yaml --rollback --check /bin/false; said '/home/ada/.ssh/authorized_keys stays as it is'; said 'left alone'
login ada A; login ada B; login bob A; login bob B
