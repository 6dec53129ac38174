# expected.txt was recorded from Puppet 7.23.
# Declared inside out, with almost no explicit order: each thing lands on the right filesystem.
mkdir /srv/a
apply site.json; fstab
findmnt -n -o SOURCE -T /srv/a/b/file
apply site.json
umount /srv/a/b; tree /srv/a
umount /srv/a; tree /srv/a
