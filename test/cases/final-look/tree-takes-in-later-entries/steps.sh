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
