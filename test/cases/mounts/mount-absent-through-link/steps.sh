# A mount has moved; its old place is retired and is now a link to the new one.
mkdir /srv/new; ln -s new /srv/old
echo 'tmpfs /srv/new tmpfs size=8m 0 0' >/etc/fstab; mount /srv/new; echo precious >/srv/new/data
catalog site.yaml <<E
- {type: mount, title: /srv/old, parameters: {ensure: absent}}
- {type: mount, title: /srv/new, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs, options: size=8m}}
E
apply site.yaml >/dev/null; apply site.yaml >/dev/null; said '-> unmounted'; show /srv/new/data; fstab
