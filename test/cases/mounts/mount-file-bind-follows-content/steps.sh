# A file that is bound elsewhere gets a new inode with its new content, so the bind is made again. The dry run says so.
catalog site.yaml <<E
- {type: file, title: /srv/conf, parameters: {content: one}}
- {type: mount, title: /srv/view, parameters: {ensure: mounted, device: /srv/conf, fstype: none, options: bind}}
E
apply site.yaml; sed -i 's/content: one/content: two/' site.yaml
apply site.yaml --noop; said '-> unmounted'; apply site.yaml; show /srv/view; apply site.yaml
