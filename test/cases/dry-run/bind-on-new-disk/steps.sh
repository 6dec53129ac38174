# What lies on a filesystem that a command has still to make is listed as "may change" in a dry run, and does not fail.
catalog site.yaml <<'END'
  - { type: exec, title: disk, parameters: { command: "truncate -s 16M /srv/d.img && mkfs.ext4 -q /srv/d.img", path: "/usr/bin:/usr/sbin", creates: /srv/d.img } }
  - { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/d.img, fstype: ext4, options: loop } }
  - { type: file, title: /srv/data, parameters: { ensure: directory, mode: "0750" } }
  - { type: file, title: /srv/data/finance, parameters: { ensure: directory } }
  - { type: file, title: /srv/data/rates, parameters: { content: "vat=20\n", mode: "0640" } }
  - { type: file, title: /srv/rates, parameters: { source: /srv/data/rates } }
  - { type: tidy, title: /srv/data/finance, parameters: { age: 1w, recurse: true } }
  - { type: mount, title: /srv/finance, parameters: { ensure: mounted, device: /srv/data/finance, fstype: none, options: bind } }
END
apply site.yaml --noop --show-diff
said 'Error'
said '(ensure mounted, device /srv/d.img, fstype ext4, options loop)'
said '+vat=20'
apply site.yaml
