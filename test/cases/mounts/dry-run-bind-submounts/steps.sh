# An rbind brings the mounts beneath its source along, and a plain bind does not. The dry run knows both.
mkdir -p /srv/a/b; mount -t tmpfs -o mode=755 inner /srv/a/b; echo old >/srv/a/b/f
catalog site.yaml <<'END'
- { type: mount, title: /srv/plain, parameters: { ensure: mounted, device: /srv/a, fstype: none, options: bind } }
- { type: mount, title: /srv/whole, parameters: { ensure: mounted, device: /srv/a, fstype: none, options: rbind } }
- { type: file, title: /srv/plain/b/f, parameters: { content: new } }
- { type: file, title: /srv/whole/b, parameters: { ensure: absent, force: true } }
END
predicts site.yaml
said 'ensure: absent -> file'
said 'it is a mount point'
