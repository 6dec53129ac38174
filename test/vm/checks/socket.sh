# shellcheck shell=bash
# Keys on a host whose sshd starts only at the first connection, as it may from Debian 13 on.
systemctl -q disable --now ssh.service
systemctl -q enable --now ssh.socket
useradd -m -p '*' eve
install -d -o eve /home/eve/.ssh
echo "ssh-ed25519 $(new_key stray) stray" >/home/eve/.ssh/authorized_keys
declared=$(new_key declared)
socket_catalog() {
  catalog socket.yaml <<YAML
- { type: user, title: eve, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: declared, parameters: { user: eve, type: ssh-ed25519, key: $declared, target: /home/eve/.ssh/$1 } }
YAML
}
strays() { grep -c stray /home/eve/.ssh/authorized_keys; }

check 'only the socket listens' 'active inactive' "$(systemctl is-active ssh.socket ssh.service | xargs)"
socket_catalog unread
apply socket.yaml >/dev/null
check 'a key that it would not read holds back the purge' 1 "$(strays)"
rm /home/eve/.ssh/unread
socket_catalog authorized_keys
check 'one that it would take does not, and no sshd is started to find out' '2 0 0 inactive' \
  "$(apply socket.yaml) $(count '^warning') $(strays) $(systemctl is-active ssh.service)"
check 'the sshd that a login starts agrees' 'accepted refused 0' "$(login eve declared) $(login eve stray) $(apply socket.yaml)"

systemctl -q disable --now ssh.socket
systemctl -q enable ssh.service
systemctl restart ssh.service
