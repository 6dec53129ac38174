# expected.txt was recorded from Puppet 7.23.
# The four main types together: a dry run changes nothing, one run converges, drift is repaired.
real_key A
apply site.json --noop >/dev/null
account ada; show /srv/cache; fstab
apply site.json
account ada; fstab; mounted /srv/cache; show /srv/cache/README
keys /home/ada/.ssh/authorized_keys; login ada A
apply site.json
echo "ssh-ed25519 $B intruder" >>/home/ada/.ssh/authorized_keys
chmod 666 /srv/cache/README
apply site.json
keys /home/ada/.ssh/authorized_keys; show /srv/cache/README
