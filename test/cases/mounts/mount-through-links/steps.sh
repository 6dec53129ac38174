# Paths are compared by component after links, those that the run makes included. Sources and cwd wait too.
mkdir /srv/real; ln -s real /srv/existing; disk data
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/existing/a, /srv/declared/b, /srv/really], parameters: { content: x } }
- { type: exec, title: here, parameters: { command: /bin/touch c, cwd: /srv/real, unless: /bin/test -e c } }
- { type: mount, title: /srv/view, parameters: { ensure: mounted, device: /srv/real/dir, fstype: none, options: bind } }
- { type: mount, title: /srv/one-file, parameters: { ensure: mounted, device: /srv/real/a, fstype: none, options: bind } }
- { type: file, title: /srv/real/dir, parameters: { ensure: directory } }
- { type: file, title: /srv/declared, parameters: { ensure: link, target: /srv/real } }
- { type: mount, title: /srv/real, parameters: { ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop } }
YAML
apply site.yaml; log | cut -d' ' -f1 | uniq; apply site.yaml
umount /srv/view /srv/one-file /srv/real; tree /srv/real
apply site.yaml --skip_tags mount; log ^Error; tree /srv/real
