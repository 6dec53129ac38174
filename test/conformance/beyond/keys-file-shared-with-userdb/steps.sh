# An account from systemd's userdb shares a key file like any other, and stops doing so when its record goes.
real_key B; useradd -m ada; echo "ssh-ed25519 $B dora" >/etc/ssh/ops_keys; mkdir -p /etc/userdb
sed -i -E 's/^(passwd|group|shadow):.*/\1: files systemd/' /etc/nsswitch.conf
echo '{"userName":"dora","uid":5100,"gid":100,"homeDirectory":"/","shell":"/bin/sh"}' >/etc/userdb/dora.user; ln -s dora.user /etc/userdb/5100.user
printf '%s\n' 'Match User ada,dora' 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/ops_keys' >/etc/ssh/sshd_config.d/ops.conf
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
login dora B; apply site.yaml; said 'reads it for dora'; login dora B
rm /etc/userdb/*; apply site.yaml; login ada B
