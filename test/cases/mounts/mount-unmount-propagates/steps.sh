# Only the kernel knows which copies an unmount takes along, so a dry run says that what depends on one may change.
mkdir /srv/t; mount -t tmpfs tmpfs /srv/t; mount --make-shared /srv/t
for name in peer master changed; do
  mkdir -p /srv/t/$name/inner /srv/$name-view
  mount --bind /srv/t/$name /srv/$name-view
done
mount --make-slave /srv/master-view
for name in peer master; do mount -t tmpfs tmpfs /srv/t/$name/inner; done
# The agent keeps the unmount of a recursive bind's copies from reaching the originals.
mkdir -p /srv/t/tree/inner /srv/tree-view; mount -t tmpfs tmpfs /srv/t/tree/inner
echo '/srv/t/tree /srv/tree-view none rbind 0 0' >>/etc/fstab; mount /srv/tree-view
# A mount that is replaced has a copy again.
mkdir -p /srv/{old,new}/conf; mount --bind /srv/old /srv/t/changed/inner
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/t/changed/inner, parameters: { ensure: mounted, device: /srv/new, fstype: none, options: bind } }
- { type: file, title: /srv/changed-view/inner/conf/file, parameters: { content: text } }
- { type: mount, title: [/srv/t/peer/inner, /srv/master-view/inner, /srv/tree-view], parameters: { ensure: absent } }
- { type: file, title: [/srv/t/peer/inner, /srv/t/master/inner, /srv/t/tree/inner], parameters: { ensure: absent, force: true } }
YAML
refusals() { log 'will not' | sed -E 's/.*will not/will not/' | sort; }
apply site.yaml --noop; log 'may change' | cut -d' ' -f1 | sort; refusals
apply site.yaml; refusals
find /srv/t -name inner | sort
find /srv/{old,new} -type f
