# An unmount takes with it the copies in its parent's peers and slaves, but not in its master, nor one that is in use.
mkdir /srv/t; mount -t tmpfs tmpfs /srv/t; mount --make-shared /srv/t
for name in peer slave master busy; do
  mkdir -p /srv/t/$name/inner /srv/$name-view
  mount --bind /srv/t/$name /srv/$name-view
done
mkdir /srv/further-view
mount --make-slave /srv/slave-view; mount --make-shared /srv/slave-view
mount --bind /srv/slave-view /srv/further-view; mount --make-slave /srv/further-view
mount --make-slave /srv/master-view; mount --make-slave /srv/busy-view
for name in peer slave master busy; do mount -t tmpfs tmpfs /srv/t/$name/inner; done
mkdir /srv/busy-view/inner/own; mount -t tmpfs tmpfs /srv/busy-view/inner/own
# The agent keeps the unmount of a recursive bind's copies from reaching the originals.
mkdir -p /srv/t/tree/inner /srv/tree-view; mount -t tmpfs tmpfs /srv/t/tree/inner
echo '/srv/t/tree /srv/tree-view none rbind 0 0' >>/etc/fstab; mount /srv/tree-view
catalog site.yaml <<'YAML'
- type: mount
  title: [/srv/t/peer/inner, /srv/t/slave/inner, /srv/master-view/inner, /srv/t/busy/inner, /srv/tree-view]
  parameters: { ensure: absent }
- type: file
  title: [/srv/t/peer/inner, /srv/t/slave/inner, /srv/t/master/inner, /srv/t/busy/inner, /srv/t/tree/inner]
  parameters: { ensure: absent, force: true }
YAML
predicts site.yaml; log 'will not' | sed -E 's/.*will not/will not/'
find /srv/t -name inner | sort
