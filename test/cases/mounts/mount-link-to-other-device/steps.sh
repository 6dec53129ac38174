# Whatever its `ensure`, a Mount whose name a link leads to another device leaves that mount and its line alone.
mkdir /srv/data; disk data; disk other; echo '/srv/data.img /srv/data ext4 loop 0 0' >/etc/fstab; mount /srv/data
ln -s data /srv/old
for parameters in 'ensure: mounted, device: /srv/other.img, fstype: ext4, options: loop' \
  'ensure: present, device: /srv/other.img' 'ensure: absent' 'ensure: absent, device: /srv/other.img'; do
  catalog site.yaml <<<"- { type: mount, title: /srv/old, parameters: { $parameters } }"
  apply site.yaml
done
losetup -nO BACK-FILE "$(findmnt -no SOURCE /srv/data)" | sed 's|.*/||'; fstab
# Its own device is its own under any name.
catalog site.yaml <<<'- { type: mount, title: /srv/old, parameters: { ensure: absent, device: /srv/data.img } }'
apply site.yaml; mounted /srv/data; fstab
