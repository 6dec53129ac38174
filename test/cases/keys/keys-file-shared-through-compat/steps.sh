# With `compat`, a `+` line in passwd brings in a directory's accounts, and they share a key file. Without the line they do not.
real_key B; useradd -m ada; ops_keys B; mkdir -p /var/lib/extrausers
sed -i -E 's/^(passwd|shadow):.*/\1: compat\n\1_compat: extrausers/' /etc/nsswitch.conf
echo 'dora:x:5100:100::/:/bin/sh' >/var/lib/extrausers/passwd; echo 'dora:*:19000::::::' >/var/lib/extrausers/shadow
echo '+::::::' >>/etc/passwd; echo '+::::::::' >>/etc/shadow
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
login dora B; apply site.yaml; said 'reads it for dora'; login dora B
sed -i '/^+/d' /etc/passwd /etc/shadow; apply site.yaml; login ada B
