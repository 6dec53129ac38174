# A mount on a directory that holds something says so, in a dry run too. One on an empty directory, or on its own source, does not.
mkdir /srv/{full,empty,own}; echo data | tee /srv/{full,own}/file >/dev/null
catalog site.yaml <<'END'
- { type: mount, title: [/srv/full, /srv/empty], parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: mount, title: /srv/own, parameters: { ensure: mounted, device: /srv/own, fstype: none, options: bind } }
END
apply site.yaml --noop; log Warning
apply site.yaml; log Warning
apply site.yaml; grep -c Warning "$LOG"
