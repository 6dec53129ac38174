# A tree takes in what later resources add to it or to its source, so that one run is enough.
mkdir -p /srv/{edited,bound,bound-view,part/inner,part-view,declared,deep,source,saved}; echo 'k=old' >/srv/source/original
mount --bind /srv/bound /srv/bound-view; mount --bind /srv/part/inner /srv/part-view
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/edited, /srv/bound, /srv/part, /srv/declared, /srv/deep], parameters: { ensure: directory, recurse: true, owner: daemon } }
- { type: file, title: /srv/saved, parameters: { ensure: directory, recurse: true, source: /srv/source, replace: false } }
- { type: ini_setting, title: new, parameters: { path: /srv/edited/new, setting: k, value: v } }
- { type: mount, title: /srv/declared-view, parameters: { ensure: mounted, device: /srv/declared, fstype: none, options: bind } }
- { type: file, title: [/srv/bound-view/new, /srv/part-view/new, /srv/declared-view/new], parameters: { ensure: directory } }
- { type: mount, title: /srv/deep/new/point, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: file, title: /srv/source/new, parameters: { content: "made later\n" } }
- { type: file, title: /srv/source/original, parameters: { content: "k=new\n" } }
YAML
predicts site.yaml; apply site.yaml
stat -c '%n %U' /srv/{edited,bound,part/inner,declared,deep}/new /srv/deep/new/point; cat /srv/saved/{new,original}

echo '-- the later resource keeps the last word, and nothing else is touched or purged'
mkdir -p /srv/{open,open-view,purged,purged-source,gone}; mount --bind /srv/open /srv/open-view
catalog rest.yaml <<'YAML'
- { type: file, title: [/srv/open, /srv/gone], parameters: { ensure: directory, recurse: true, mode: "0644" } }
- { type: file, title: /srv/purged, parameters: { ensure: directory, recurse: true, purge: true, source: /srv/purged-source, before: "File[/srv/purged-source/new]" } }
- { type: file, title: /srv/open-view/private, parameters: { content: secret, mode: "0600" } }
- { type: file, title: /srv/purged-source/new, parameters: { content: new } }
- { type: ini_setting, title: inside, parameters: { path: /srv/open/ini, setting: k, value: v } }
- { type: ini_setting, title: elsewhere, parameters: { path: /srv/gone/ini, setting: k, value: v } }
- { type: exec, title: more, parameters: { path: /usr/bin, provider: shell, command: "umask 077; touch /srv/open/own /srv/purged/own; mv /srv/gone /srv/moved; mkdir /srv/gone; touch /srv/gone/ini" } }
YAML
apply rest.yaml; stat -c '%n %a' /srv/open/{private,own} /srv/gone/ini; ls /srv/purged
