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

echo '-- a copy has the final mode of its source, and a copy of that copy follows'
mkdir -p /srv/{first,second,third}
catalog chain.yaml <<'YAML'
- { type: file, title: /srv/second, parameters: { recurse: true, source: /srv/first, replace: false, source_permissions: use } }
- { type: file, title: /srv/third, parameters: { recurse: true, source: /srv/second, replace: false, source_permissions: use } }
- { type: file, title: /srv/first/db.ini, parameters: { mode: "0600" } }
- { type: ini_setting, title: password, parameters: { path: /srv/first/db.ini, setting: k, value: v } }
YAML
predicts chain.yaml; apply chain.yaml; stat -c '%n %a' /srv/{second,third}/db.ini

echo '-- what commands make or change, and what was there already, waits'
mkdir -p /srv/app/{private,keys} /srv/app-view; mount --bind /srv/app /srv/app-view; install -m 600 /dev/null /srv/key
catalog commands.yaml <<YAML
- { type: file, title: /srv/app, parameters: { ensure: directory, recurse: true, mode: "0664" } }
- { type: ini_setting, title: closed, parameters: { path: /srv/app/closed, setting: k, value: v } }
- { type: exec, title: close, parameters: { path: /usr/bin, provider: shell, command: "umask 077; cd /srv/app; chmod go= private closed; touch private/own" } }
- { type: file_line, title: edit, parameters: { path: /srv/app/private/own, line: k=v } }
- { type: ini_setting, title: beside, parameters: { path: /srv/app/keys/beside, setting: k, value: v } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: root, type: ssh-ed25519, key: $A, target: /srv/app/keys/root } }
- { type: file, title: /srv/app-view/key, parameters: { source: /srv/key, source_permissions: use } }
YAML
apply commands.yaml; stat -c '%n %a' /srv/app/{closed,private,private/own,keys/beside,keys/root,key}

echo '-- a private file behind a link that a command makes, and a file that only a noop resource names'
mkdir -p /srv/releases/v1
catalog linked.yaml <<'YAML'
- { type: file, title: /srv/releases, parameters: { ensure: directory, recurse: true, owner: daemon, mode: "0644" } }
- { type: ini_setting, title: pretended, parameters: { path: /srv/releases/ini, setting: k, value: v, noop: true } }
- { type: exec, title: activate, parameters: { path: /usr/bin, provider: shell, command: "ln -s releases/v1 /srv/current; touch /srv/releases/ini" } }
- { type: file, title: /srv/current/db.yml, parameters: { content: secret, mode: "0600", require: "Exec[activate]" } }
YAML
apply linked.yaml; stat -c '%n %U %a' /srv/releases/{v1/db.yml,ini}
