# A line from before the link goes, and what is mounted where the link leads stays. A name beneath a linked directory still works.
mkdir -p /srv/new /srv/real/cache; ln -s new /srv/old; ln -s real /srv/alias
mount -t tmpfs scratch /srv/new; echo work >/srv/new/data
printf '%s\n' 'tmpfs /srv/old tmpfs defaults 0 0' 'tmpfs /srv/alias/cache tmpfs defaults 0 0' >/etc/fstab; mount /srv/alias/cache
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/old, parameters: { ensure: absent, device: tmpfs } }
- { type: mount, title: /srv/alias/cache, parameters: { ensure: absent } }
YAML
predicts site.yaml; show /srv/new/data; mounted /srv/real/cache; fstab
