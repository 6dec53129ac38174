# expected.txt was recorded from Puppet 7.23.
# A write that runs out of space leaves the old content and no temporary file.
mkdir /srv/small; mount -t tmpfs -o size=64k,mode=755 small /srv/small
echo precious >/srv/small/data
head -c 1M /dev/zero >/srv/big
apply site.json; said 'no space'; tree /srv/small
