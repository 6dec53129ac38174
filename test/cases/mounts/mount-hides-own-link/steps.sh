# A mount that would hide a link to its own mount point fails, and nothing is mounted or listed.
mkdir -p /srv/{a,b,c}; ln -s /srv/a /srv/a/self; ln -s . /srv/b/self; ln -s b/self /srv/outside; ln -s . /srv/c/self
echo 'tmpfs /srv/c/self tmpfs defaults 0 0' >/etc/fstab
catalog site.yaml <<E
- {type: mount, title: [/srv/a/self, /srv/outside, /srv/c], parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
E
predicts site.yaml; grep -o 'write /srv.*,' "$LOG"
for each in /srv/{a,b,c}; do mounted $each; done; fstab
