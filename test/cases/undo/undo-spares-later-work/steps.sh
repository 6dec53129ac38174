# What has changed since the run stays and is named, and the rest is taken back.
mkdir /srv/s; echo old | tee /srv/s/{edited,chmodded,deleted,plain,opened,recreated} >/dev/null
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/s/edited, /srv/s/chmodded, /srv/s/deleted, /srv/s/plain], parameters: { content: "new\n" } }
- { type: file, title: /srv/s/opened, parameters: { mode: 0600 } }
- { type: file, title: /srv/s/recreated, parameters: { ensure: absent } }
- { type: file, title: /srv/s/filled, parameters: { ensure: directory } }
- { type: mount, title: /srv/s/cache, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: mode=755 } }
YAML
apply site.yaml
echo mine | tee /srv/s/{edited,opened,recreated,filled/work,cache/work} >/dev/null; chmod 600 /srv/s/chmodded; rm /srv/s/deleted
undo --noop; undo; log ^Error
tree /srv/s; fstab
