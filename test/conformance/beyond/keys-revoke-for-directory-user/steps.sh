# `ensure: absent` does not remove a directory account, so a key that stays in its shared file is a failure.
real_key B; useradd -m ada; echo "ssh-ed25519 $B dora" >/etc/ssh/ops_keys; mkdir -p /etc/userdb
sed -i -E 's/^(passwd|group|shadow):.*/\1: files systemd/' /etc/nsswitch.conf
echo '{"userName":"dora","uid":5100,"gid":100,"homeDirectory":"/","shell":"/bin/sh"}' >/etc/userdb/dora.user; ln -s dora.user /etc/userdb/5100.user
printf '%s\n' 'Match User ada,dora' 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/ops_keys' >/etc/ssh/sshd_config.d/ops.conf
catalog site.yaml <<Y
- { type: user, title: dora, parameters: { ensure: absent } }
- { type: ssh_authorized_key, title: dora, parameters: { ensure: absent, user: dora, key: $B } }
Y
login dora B; apply site.yaml; login dora B
