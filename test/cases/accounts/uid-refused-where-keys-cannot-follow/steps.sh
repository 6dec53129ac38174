# A new uid is refused first if the key file is on a mount in the home, is immutable, or is named after the uid.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
uid=$(id -u ada)
catalog site.yaml <<<'- { type: user, title: ada, parameters: { uid: 4700 } }'
try() { echo "$1: $(apply site.yaml), $(login ada A), $(($(id -u ada) == uid))"; }
mount --bind /home/ada/.ssh /home/ada/.ssh; try mount; umount /home/ada/.ssh
chattr +i /home/ada/.ssh/authorized_keys; try immutable; chattr -i /home/ada/.ssh/authorized_keys
install -D -m 644 /home/ada/.ssh/authorized_keys "/etc/ssh/keys/$uid"
echo 'AuthorizedKeysFile /etc/ssh/keys/%U' >/etc/ssh/sshd_config.d/keys.conf; try named
cp "/etc/ssh/keys/$uid" /etc/ssh/keys/4700; try copied
