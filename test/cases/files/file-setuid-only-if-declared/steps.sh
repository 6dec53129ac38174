# Neither a symbolic mode, a source's permissions nor a followed link carries setuid to a new owner. A mode that names it does.
for name in symbolic declared lettered origin target; do echo old >/srv/$name; chown daemon:daemon /srv/$name; chmod 6755 /srv/$name; done
ln -s target /srv/link; install -d -m 2775 -g daemon /srv/team
catalog site.yaml <<'E'
- { type: file, title: /srv/symbolic, parameters: { owner: root, mode: o-rx } }
- { type: file, title: /srv/declared, parameters: { owner: root, mode: "4755", content: "new\n" } }
- { type: file, title: /srv/lettered, parameters: { group: root, mode: g+s } }
- { type: file, title: /srv/copy, parameters: { source: /srv/origin, source_permissions: use, owner: root } }
- { type: file, title: /srv/link, parameters: { links: follow, owner: root, content: "new\n" } }
- { type: file, title: /srv/team, parameters: { group: adm } }
E
predicts site.yaml; stat -c '%n %a' /srv/{symbolic,declared,lettered,copy,link,team}; apply site.yaml
