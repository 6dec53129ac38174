# An unmount takes with it the copies in its parent's peers and slaves, but not in its master, nor one that is in use.
mkdir /srv/t; mount -t tmpfs tmpfs /srv/t; mount --make-shared /srv/t
names=(peer slave nested master busy covered cut)
for name in "${names[@]}" changed; do
  mkdir -p /srv/t/$name/inner /srv/$name-view
  mount --bind /srv/t/$name /srv/$name-view
done
mkdir /srv/further-view
mount --make-slave /srv/slave-view; mount --make-shared /srv/slave-view
mount --bind /srv/slave-view /srv/further-view
for name in further master busy covered; do mount --make-slave /srv/$name-view; done
for name in "${names[@]}"; do mount -t tmpfs tmpfs /srv/t/$name/inner; done
for path in t/nested/inner/own busy-view/inner/own covered-view/inner; do mkdir -p /srv/$path; mount -t tmpfs tmpfs /srv/$path; done
echo '/srv/t/cut /srv/cut-view none bind 0 0' >>/etc/fstab
# The agent keeps the unmount of a recursive bind's copies from reaching the originals.
mkdir -p /srv/t/tree/inner /srv/tree-view; mount -t tmpfs tmpfs /srv/t/tree/inner
echo '/srv/t/tree /srv/tree-view none rbind 0 0' >>/etc/fstab; mount /srv/tree-view
# A mount that is replaced has a copy again.
mkdir -p /srv/{old,new}/conf; mount --bind /srv/old /srv/t/changed/inner
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/cut-view, parameters: { ensure: mounted, device: /srv/t/cut, fstype: none, options: 'bind,private' } }
- { type: mount, title: /srv/t/changed/inner, parameters: { ensure: mounted, device: /srv/new, fstype: none, options: bind } }
- { type: file, title: /srv/changed-view/inner/conf/file, parameters: { content: text } }
- type: mount
  title: [/srv/t/peer/inner, /srv/t/slave/inner, /srv/t/nested/inner, /srv/t/nested/inner/own, /srv/master-view/inner,
    /srv/t/busy/inner, /srv/t/covered/inner, /srv/t/cut/inner, /srv/tree-view]
  parameters: { ensure: absent }
- type: file
  title: [/srv/t/peer/inner, /srv/further-view/inner, /srv/t/nested/inner, /srv/t/master/inner,
    /srv/t/busy/inner, /srv/t/covered/inner, /srv/t/cut/inner, /srv/t/tree/inner]
  parameters: { ensure: absent, force: true }
YAML
predicts site.yaml; log 'will not' | sed -E 's/.*will not/will not/'
find /srv/t -name inner | sort
find /srv/{old,new} -type f
