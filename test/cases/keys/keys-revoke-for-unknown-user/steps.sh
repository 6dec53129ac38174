# A revocation for a user that does not exist here must not take the key from a tunnel account.
real_key A; useradd -r -m -p '*' -s /usr/sbin/nologin tunnel
printf 'UsePAM yes\nMatch User tunnel\n AuthorizedKeysFile /etc/ssh/tunnel_keys\n' >/etc/ssh/sshd_config
echo "ssh-ed25519 $A carol" >/etc/ssh/tunnel_keys
catalog site.yaml <<Y
- { type: ssh_authorized_key, title: carol, parameters: { ensure: absent, user: ghost } }
Y
apply site.yaml; keys /etc/ssh/tunnel_keys
