# The halves hold when containers order the two, and a dry run shows the same steps.
cat >site.yaml <<'YAML'
defines:
  point: { resources: [{ type: file, title: "${{ title }}", parameters: { ensure: directory, owner: ada, mode: 0750 } }] }
  disk: { resources: [{ type: mount, title: "${{ title }}", parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }] }
resources:
  - { type: exec, title: seen, parameters: { command: /bin/stat -c %U /srv/a >>/run/seen, refreshonly: true, subscribe: "File[/srv/a]" } }
  - { type: point, title: /srv/a, parameters: { before: "Disk[/srv/a]" } }
  - { type: point, title: /srv/b, parameters: { require: "Disk[/srv/b]" } }
  - { type: disk, title: [/srv/a, /srv/b] }
  - { type: user, title: ada, parameters: { home: /srv/a/ada, managehome: true } }
YAML
install -d -o daemon -m 777 /srv/a
predicts site.yaml; log; show /srv/{a,b,a/ada} | cut -d' ' -f1,4; cat /run/seen
apply site.yaml; umount /srv/a /srv/b; tree /srv
