# A tmpfs that is bound onto itself keeps its files when the bind goes, so the bind can be taken back and made again.
mkdir /srv/memory; mount -t tmpfs old /srv/memory; echo kept >/srv/memory/file
show() { echo "$(grep -c ' /srv/memory ' /proc/self/mountinfo) mounted, $(cat /srv/memory/file)"; }
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/memory, parameters: { ensure: mounted, device: /srv/memory, fstype: none, options: rbind } }
YAML
apply site.yaml; show
undo; show
undo; show
