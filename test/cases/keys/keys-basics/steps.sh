# expected.txt was recorded from Puppet 7.23.
# Add, remove and rotate keys by name; without purging, other keys stay.
useradd -m ada; useradd -m bob
install -d -o ada -g ada -m 700 /home/ada/.ssh
printf '%s\n' "ssh-ed25519 $B her own" "ssh-ed25519 $C retired" "ssh-ed25519 $D rotated" >/home/ada/.ssh/authorized_keys
chown ada: /home/ada/.ssh/authorized_keys
apply site.json
keys /home/ada/.ssh/authorized_keys; keys /home/bob/.ssh/authorized_keys
stat -c '%n %a %U' /home/bob/.ssh /home/bob/.ssh/authorized_keys
apply site.json
