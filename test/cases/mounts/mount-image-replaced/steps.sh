# A read-only image that the catalog replaces is mounted anew. A writable one that was replaced fails, and keeps what it holds.
mkdir /srv/seed; disk data
for version in 1 2; do echo $version >/srv/seed/version; truncate -s 16M /srv/$version.img; mkfs.ext4 -q -d /srv/seed /srv/$version.img; done
catalog site.yaml <<E
- {type: file, title: /srv/release.img, parameters: {source: /srv/1.img, backup: false}}
- {type: mount, title: /srv/release, parameters: {ensure: mounted, device: /srv/release.img, fstype: ext4, options: "loop,ro"}}
- {type: mount, title: /srv/data, parameters: {ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop}}
E
apply site.yaml; echo kept >/srv/data/file; cp /srv/1.img /srv/new.img; mv /srv/new.img /srv/data.img; sed -i s/1.img/2.img/ site.yaml
apply site.yaml; said 'will not unmount a deleted /srv/data.img'; cat /srv/release/version /srv/data/file
