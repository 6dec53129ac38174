# `agent keys` shows what sshd reads and why, marks what a catalog does not declare, and changes nothing.
useradd -m -u 4700 -p '$6$salt$hash' ada; mkdir /home/ada/.ssh
printf '%s\n' 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/all' 'TrustedUserCAKeys /etc/ssh/ca.pub' 'PasswordAuthentication yes' >/etc/ssh/sshd_config.d/00.conf
printf '%s\n' "ssh-ed25519 $A laptop" "bogus ssh-ed25519 $B odd" >/home/ada/.ssh/authorized_keys; chown -R ada: /home/ada
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }"
touch /run/before; sleep 0.1
$TOOL keys ada --catalog site.yaml
ssh-keygen -lf /home/ada/.ssh/authorized_keys | head -n 1
$TOOL keys --json | jq -c '.accounts[] | select(.user == "ada") | .files[0].keys[0]'
$TOOL keys nobody-here 2>&1; echo "exit $?"; find /etc /home /var/lib -newer /run/before
