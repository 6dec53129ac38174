# However the catalog would take sshd away from the key that works, that fails while the declared key is cut short.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
mkdir /etc/ssh/keys; echo 'AuthorizedKeysFile /etc/ssh/keys/%u' >/srv/keys.conf
moved=/etc/ssh/sshd_config.d/keys.conf
serve; cp /srv/keys.conf /run/www/
while read -r move; do
  catalog site.yaml <<YAML
- $move
- { type: notify, title: between, parameters: { require: '$(sed -E 's/^. type: (.)([^,]*), title: ([^,]*).*/\U\1\E\2[\3]/' <<<"$move")' } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: ${A:0:50}, require: 'Notify[between]' } }
- { type: file, title: /srv/rest, parameters: { content: applied } }
YAML
  echo "$(apply site.yaml), $(login ada A </dev/null), $(cat /srv/rest)"; rm /srv/rest
done <<MOVES
{ type: file, title: $moved, parameters: { content: "AuthorizedKeysFile /etc/ssh/keys/%u" } }
{ type: file, title: $moved, parameters: { source: /srv/keys.conf } }
{ type: file, title: $moved, parameters: { source: 'http://127.0.0.1:8080/bare/keys.conf' } }
{ type: file_line, title: keys, parameters: { path: /etc/ssh/sshd_config, line: "AuthorizedKeysFile /etc/ssh/keys/%u" } }
{ type: file, title: /home/ada/.ssh, parameters: { ensure: absent, force: true } }
{ type: user, title: ada, parameters: { home: /srv/ada } }
MOVES
