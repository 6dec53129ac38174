# Dropped options are taken back. One that no remount takes back fails every run, until the filesystem is mounted anew.
disk data
declare_all() {
  catalog site.yaml <<E
- {type: mount, title: /srv/cache, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs, options: "$1"}}
- {type: mount, title: /srv/data, parameters: {ensure: mounted, device: /srv/data.img, fstype: ext4, options: "$2", ${3:-}}}
E
}
declare_all nr_inodes=1k,mode=700,strictatime loop,commit=30,errors=remount-ro; apply site.yaml
declare_all mode=750 loop,errors=remount-ro; apply site.yaml; apply site.yaml
has_option /srv/cache nr_inodes=1024; has_option /srv/cache relatime; show /srv/cache; has_option /srv/data commit=30
declare_all mode=750 loop; apply site.yaml; said 'kept errors=remount-ro'; fstab | grep data; apply site.yaml
declare_all mode=750 loop 'remounts: false'; apply site.yaml; has_option /srv/data errors=remount-ro; apply site.yaml
