# A purge and a tidy spare what the catalog declares under another name of the same directory.
mkdir -p /srv/{one,two,three,four}/{deep,owned} /srv/four-bound; mount --bind /srv/four /srv/four-bound
for side in one two three four; do touch /srv/$side/{stale,deep/stale,owned/own}; echo data >/srv/$side/deep/kept; done
catalog site.yaml <<'YAML'
# The purge is at the mount point, and the files are declared in the source.
- { type: file, title: [/srv/one/deep/kept, /srv/two-bound/deep/kept, /srv/three/deep/kept, /srv/four-bound/deep/kept], parameters: { ensure: file } }
- { type: file, title: [/srv/one/owned, /srv/two-bound/owned, /srv/four-bound/owned], parameters: { ensure: directory } }
- { type: file, title: /srv/one-bound, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: mount, title: /srv/one-bound, parameters: { ensure: mounted, device: /srv/one, fstype: none, options: bind } }
# The other way round, where the purge comes before the mount.
- { type: file, title: /srv/two, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: mount, title: /srv/two-bound, parameters: { ensure: mounted, device: /srv/two, fstype: none, options: bind } }
- { type: tidy, title: /srv/three-bound, parameters: { recurse: true } }
- { type: mount, title: /srv/three-bound, parameters: { ensure: mounted, device: /srv/three, fstype: none, options: bind } }
# A bind that the catalog does not know of.
- { type: file, title: /srv/four, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
YAML
predicts site.yaml; apply site.yaml
find /srv/{one,two,three,four} -type f -printf '%p %s\n' | sort
