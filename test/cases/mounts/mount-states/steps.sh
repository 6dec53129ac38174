# expected.txt was recorded from Puppet 7.23.
# Every state of a mount, and a change of options on a live one.
disk data; mkdir /srv/data
echo 'proc /proc proc defaults 0 0' >/etc/fstab
for state in present mounted mounted tighter unmounted absent absent; do
  apply $state.json; fstab; mounted /srv/data; has_option /srv/data nosuid
done
