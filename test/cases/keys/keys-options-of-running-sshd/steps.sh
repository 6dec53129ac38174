# Keys and purges go by the command line of the sshd that runs. A process that only has its title does not count.
real_key A; real_key B; useradd -m -p '*' ada; mkdir -p /etc/ssh/keys /run/sshd
echo "ssh-ed25519 $B contractor" | tee /etc/ssh/keys/{ada,ada.more} >/srv/bystander
echo 'UsePAM yes' >/etc/ssh/other
/usr/sbin/sshd -p 2222 -f /etc/ssh/other -o 'AuthorizedKeysFile /etc/ssh/keys/%u /etc/ssh/keys/%u.more' -oListenAddress=127.0.0.1
await test -s /run/sshd.pid
(exec -a 'sshd: /usr/sbin/sshd -o AuthorizedKeysFile=/srv/bystander [listener]' sleep 600) >/dev/null 2>&1 &
live() {
  if ssh -F none -p 2222 -o BatchMode=yes -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null \
    -o KexAlgorithms=curve25519-sha256 -i "/run/key-$1" ada@127.0.0.1 true 2>/dev/null; then echo "$1 logs in"; else echo "$1 is refused"; fi
}
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
live B; apply site.yaml; live A; live B; keys /srv/bystander; $TOOL keys ada | grep '^  /'; apply site.yaml
