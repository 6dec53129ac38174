# A mount reveals a key file with a uid that has passed to another account. Whose it is cannot be told, so the user fails.
useradd -m -u 4601 -p '*' bob; mkdir /etc/ssh/keys /srv/store
echo "ssh-ed25519 $A laptop" | install -o bob -m 600 /dev/stdin /srv/store/bob
echo 'AuthorizedKeysFile /etc/ssh/keys/%u' >/etc/ssh/sshd_config.d/store.conf
catalog site.yaml <<'YAML'
- {type: user, title: bob, parameters: {uid: 4701}}
- {type: user, title: carl, parameters: {uid: 4601}}
- {type: mount, title: /etc/ssh/keys, parameters: {ensure: mounted, device: /srv/store, fstype: none, options: bind}}
YAML
apply site.yaml
log Error
stat -c '%n %u' /srv/store/bob
