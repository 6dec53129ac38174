# No removal takes the layers or the image of a live mount, or the declared source of a bind.
mount -t tmpfs tmpfs /srv; mkdir -p /srv/pool/{lower,upper,work,site,junk} /srv/{merged,disk}; disk pool/disk
mount -t overlay overlay -o lowerdir=/srv/pool/lower,upperdir=/srv/pool/upper,workdir=/srv/pool/work /srv/merged
mount /srv/pool/disk.img /srv/disk; echo kept | tee /srv/merged/file >/srv/pool/site/index
catalog purge.yaml <<E
- {type: file, title: /srv/pool, parameters: {ensure: directory, recurse: true, purge: true, force: true}}
- {type: mount, title: /srv/www, parameters: {ensure: present, device: /srv/pool/site, fstype: none, options: bind}}
E
predicts purge.yaml; ls /srv/pool; cat /srv/merged/file /srv/pool/site/index
catalog remove.yaml <<E
- {type: file, title: /srv/pool/disk.img, parameters: {ensure: absent}}
- {type: file, title: /srv/pool/upper, parameters: {ensure: link, target: /tmp, force: true}}
E
apply remove.yaml; log ^Error; cat /srv/pool/upper/file
