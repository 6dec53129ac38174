# An 'unmounted' old name that links to a declared mount does not rewrite fstab on every successful run.
disk new; disk old; mkdir /srv/new
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/new, parameters: { ensure: mounted, device: /srv/new.img, fstype: ext4, options: loop } }
- { type: file, title: /srv/old, parameters: { ensure: link, target: /srv/new } }
- { type: mount, title: /srv/old, parameters: { ensure: unmounted, device: /srv/old.img, fstype: ext4, options: "loop,noauto" } }
YAML
apply site.yaml; said "leads /srv/old to /srv/new"; apply site.yaml; fstab; mounted /srv/new
