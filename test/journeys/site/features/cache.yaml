resources:
  - { type: mount, title: /srv/cache, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: size=4m } }
  - { type: file, title: /srv/cache, parameters: { ensure: directory, owner: ada, group: shop, mode: 0750 } }
  - { type: file, title: /srv/cache/index.html, parameters: { source: maintenance.html, owner: bob, mode: 0644 } }
