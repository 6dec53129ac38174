# Mounts wait for their filesystem, by a link, its label or its UUID. Options are arguments, and a purge spares the image.
mkdir /srv/images; truncate -s 8M /srv/images/{a,b}; ln -s images/a /srv/by-id
uuid=0a1b2c3d-0000-4000-8000-123456789abc
catalog site.yaml <<END
- { type: file, title: /srv/images, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: mount, title: /srv/link, parameters: { ensure: mounted, device: /srv/by-id, fstype: ext4, options: loop } }
- { type: mount, title: /srv/label, parameters: { ensure: present, device: 'LABEL=\$(id);x', fstype: ext4 } }
- { type: mount, title: /srv/uuid, parameters: { ensure: present, device: UUID=$uuid, fstype: ext4 } }
- { type: filesystem, title: /srv/images/a, parameters: { fs_type: ext4 } }
- { type: filesystem, title: /srv/images/b, parameters: { fs_type: ext4, options: '-L \$(id);x -U $uuid' } }
END
predicts site.yaml; log | cut -d' ' -f1 | uniq; apply site.yaml
blkid -p -o value -s LABEL /srv/images/b
