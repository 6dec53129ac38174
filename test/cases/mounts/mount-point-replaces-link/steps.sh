# The link goes, so the mount is on the directory that takes its place, and the owner is the mounted root's.
useradd ada
mkdir /srv/elsewhere
ln -s /srv/elsewhere /srv/data
catalog site.yaml <<'END'
  - { type: file, title: /srv/data/note, parameters: { content: "x\n" } }
  - { type: file, title: /srv/data, parameters: { ensure: directory, owner: ada, mode: "0750" } }
  - { type: mount, title: /srv/data, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
END
predicts site.yaml
mounted /srv/data
tree /srv
apply site.yaml
