# A compiled key may go to a file that sshd does not read, unless that is in ~/.ssh. A written one may not.
useradd -m ada; mkdir /etc/dropbear
site() {
  catalog site.yaml <<<"- { type: Ssh_authorized_key, title: k, parameters: { user: $1, type: ssh-ed25519, key: $A, target: $2 } }"
  { echo 'classes: []'; cat site.yaml; } >compiled.yaml
}
site root /etc/dropbear/authorized_keys
apply compiled.yaml; said 'sshd does not read'; apply site.yaml
site ada /home/ada/.ssh/authorised_keys; apply compiled.yaml
