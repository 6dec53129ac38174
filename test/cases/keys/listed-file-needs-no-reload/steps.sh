# A stir in sshd's config is no move. Another program's key file is purged at once, even of its last key.
useradd -m ada; mkdir -p /run/sshd; /usr/sbin/sshd; await test -s /run/sshd.pid
sleep 0.1; echo 'X11Forwarding no' >/etc/ssh/sshd_config.d/more.conf
echo "ssh-ed25519 $B leaver" | put ada /home/ada/git/keys
catalog site.yaml <<END
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: user, title: ada, parameters: { purge_ssh_keys: [~/git/keys] } }
END
apply site.yaml; grep -c leaver /home/ada/git/keys
