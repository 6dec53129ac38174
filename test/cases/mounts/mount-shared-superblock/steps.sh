# A mount goes read-only and back without its bind. Two mounts that disagree on a shared option fail, and do not take turns.
disk data; mkdir /srv/{data,view}; mount /srv/data.img /srv/data; mount --bind /srv/data /srv/view
one() { echo "- {type: mount, title: /srv/$1, parameters: {ensure: mounted, device: /srv/data.img, fstype: ext4, options: '$2'}}"; }
one data loop,ro,commit=20 | catalog site.yaml
predicts site.yaml; has_option /srv/data ro; has_option /srv/data commit=20; touch /srv/view/a && echo 'the bind is writable'; apply site.yaml
{ one data loop,commit=20; one other loop,commit=40; } | catalog site.yaml
apply site.yaml; said 'shares its filesystem with /srv/data'; apply site.yaml; has_option /srv/data commit=20; has_option /srv/data rw
