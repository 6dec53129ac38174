# A purge spares what any resource manages, however deep, and a source that is not mounted purges nothing.
useradd -m ada; mkdir -p /srv/d/deep/er /srv/{share,mirror} /home/ada/.ssh; chown ada: /home/ada/.ssh
touch /srv/d/{stale,edited,deep/stale} /srv/mirror/data /home/ada/.ssh/stale
catalog site.yaml <<YAML
- { type: file, title: [/srv/d, /home/ada/.ssh], parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: file, title: /srv/d/deep/er/kept, parameters: { content: x } }
- { type: file_line, title: edit, parameters: { path: /srv/d/edited, line: x } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
YAML
predicts site.yaml; find /srv/d /home/ada/.ssh | sort; apply site.yaml
catalog mirror.yaml <<'YAML'
- { type: mount, title: /srv/share, parameters: { ensure: present, device: "nas.invalid:/x", fstype: nfs } }
- { type: file, title: /srv/mirror, parameters: { source: /srv/share, recurse: true, purge: true } }
YAML
apply mirror.yaml; log ^Error; ls /srv/mirror
