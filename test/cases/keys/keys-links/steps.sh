# expected.txt was recorded from Puppet 7.23.
# A user's links never lead root to change or disclose someone else's files, and never dodge the purge.
real_key A; real_key B
for name in ada bob cyd; do useradd -m $name; done
install -d -m 700 /root/.ssh /home/{ada,cyd}/.ssh
echo "ssh-ed25519 $C admin" >/root/.ssh/authorized_keys
echo '# top secret' >/etc/precious; chmod 600 /etc/precious /root/.ssh/authorized_keys
ln -s /etc/precious /home/ada/.ssh/authorized_keys
ln -s /root/.ssh /home/bob/.ssh
echo "ssh-ed25519 $B stray" >/home/cyd/dotfiles-keys; ln -s ../dotfiles-keys /home/cyd/.ssh/authorized_keys
for name in ada bob cyd; do chown -hR $name: /home/$name; done
login cyd B
apply site.json --show_diff >/dev/null; said 'top secret'
show /etc/precious /root/.ssh; keys /root/.ssh/authorized_keys; grep -rl 'top secret' /home
login cyd A; login cyd B
