# A tidy works on a mount point, but enters no mount beneath it, and takes nothing that is young or in use.
mkdir -p /srv/{t,src}; mount -t tmpfs t /srv/t; mkdir -p /srv/t/{mounted,full,emptied,copy}; mount -t tmpfs m /srv/t/mounted
echo kept >/srv/t/emptied/old; touch /srv/t/{mounted/old,full/{young,old},edited,copy/{shipped,stray}} /srv/src/shipped
find /srv/t ! -name young -exec touch -d '2 days ago' {} +
catalog site.yaml <<'YAML'
- { type: tidy, title: /srv/t, parameters: { recurse: true, rmdirs: true, age: 1d, type: mtime, backup: true } }
- { type: file_line, title: line, parameters: { path: /srv/t/edited, line: a, ensure: absent } }
- { type: file, title: /srv/t/copy, parameters: { source: /srv/src, recurse: remote } }
YAML
predicts site.yaml; find /srv/t | sort
apply site.yaml
$TOOL restore /srv/t/emptied/old >/dev/null; cat /srv/t/emptied/old
catalog bad.yaml <<'YAML'
- { type: tidy, title: srv }
- { type: tidy, title: /srv, parameters: { matches: "*.log" } }
- { type: tidy, title: /srv/t, parameters: { age: 1y } }
YAML
apply bad.yaml; log ^Error
