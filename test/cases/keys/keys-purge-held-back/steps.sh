# With a key that would not work, one that is not yet in place, or a config that makes no sense, nothing is purged.
useradd -m ada; mkdir /home/ada/.ssh; echo "ssh-ed25519 $B works" >/home/ada/.ssh/authorized_keys; chown -R ada: /home/ada
try() {
  catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $A, $1 } }
YAML
  apply site.yaml "${@:2}"; log '^(Error|Warning)'
}
try 'options: no-ptty'; try 'options: from=192.0.2.1'; try 'type: rsa'; try 'noop: true'; try 'tag: later' --skip_tags later
try '' --sshd-config /etc/ssh/missing
for line in 'AuthorizedKeysFile "open' 'AuthorizedKeysFile %z' 'Match Colour red' 'AuthorizedKeyFile /k' 'Include /etc/ssh/sshd_config' 'AuthorizedKeysFile none'; do
  echo "$line" >/etc/ssh/sshd_config.d/x.conf; try '' | sed -n '1,2p'
done
keys /home/ada/.ssh/authorized_keys
# With nothing to remove, a key that is left out holds nothing back.
rm /etc/ssh/sshd_config.d/x.conf /home/ada/.ssh/authorized_keys; try 'noop: true'
