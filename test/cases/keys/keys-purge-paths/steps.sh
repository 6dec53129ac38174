# expected.txt was recorded from Puppet 7.23.
# A list of paths purges those files and no others, keys without a comment included.
useradd -m ada; useradd -m bob; mkdir /home/{ada,bob}/.ssh
printf '%s\n' "ssh-ed25519 $B stray" "ssh-ed25519 $C" >/home/ada/.ssh/authorized_keys
echo "no-pty ssh-ed25519 $D extra" >/home/ada/.ssh/extra
echo "ssh-ed25519 $E unlisted" | tee /home/ada/.ssh/other >/home/bob/.ssh/authorized_keys
chown -R ada: /home/ada; chown -R bob: /home/bob
apply site.json
for file in ada/.ssh/{authorized_keys,extra,other} bob/.ssh/authorized_keys; do keys /home/$file; done
apply site.json
