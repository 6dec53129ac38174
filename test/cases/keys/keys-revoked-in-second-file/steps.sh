# Against a stand-in for OpenSSH 10.3, where RevokedKeys names several files: a key in the second is refused.
stand_in sshd <<<'# OpenSSH_10.3p1'
useradd -m -p '*' ada
echo "ssh-ed25519 $A" >/etc/ssh/first; echo "ssh-ed25519 $B" >/etc/ssh/second
echo 'RevokedKeys /etc/ssh/first /etc/ssh/second' >/etc/ssh/sshd_config.d/revoked.conf
site() { catalog site.yaml <<<"- {type: ssh_authorized_key, title: $1, parameters: {user: ada, type: ssh-ed25519, key: ${!1}}}"; }
site C; apply site.yaml; said revoked
site B; apply site.yaml >/dev/null; said 'it is revoked in /etc/ssh/second'
