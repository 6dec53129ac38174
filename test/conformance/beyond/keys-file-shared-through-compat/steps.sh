# With `compat`, a `+` line in passwd brings in a directory's accounts, and they share a key file. Without the line they do not.
real_key B; useradd -m ada; echo "ssh-ed25519 $B dora" >/etc/ssh/ops_keys; mkdir -p /var/lib/extrausers
sed -i -E 's/^(passwd|shadow):.*/\1: compat\n\1_compat: extrausers/' /etc/nsswitch.conf
echo 'dora:x:5100:100::/:/bin/sh' >/var/lib/extrausers/passwd; echo 'dora:*:19000::::::' >/var/lib/extrausers/shadow
echo '+::::::' >>/etc/passwd; echo '+::::::::' >>/etc/shadow
printf '%s\n' 'Match User ada,dora' 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/ops_keys' >/etc/ssh/sshd_config.d/ops.conf
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
login dora B; apply site.yaml; said 'reads it for dora'; login dora B
sed -i '/^+/d' /etc/passwd /etc/shadow; apply site.yaml; login ada B
