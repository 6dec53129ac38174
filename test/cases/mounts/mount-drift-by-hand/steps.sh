# Propagation that was changed by hand is put right. A repair is reported even while another option is stuck.
disk data; mkdir /srv/tree
catalog site.yaml <<E
- {type: mount, title: /srv/view, parameters: {ensure: mounted, device: /srv/tree, fstype: none, options: "rbind,rshared"}}
- {type: mount, title: /srv/data, parameters: {ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop}}
E
apply site.yaml; mount --make-rprivate /srv/view
apply site.yaml; findmnt -no PROPAGATION /srv/view; apply site.yaml
sed -i 's/options: loop/options: "loop,dirsync"/' site.yaml; apply site.yaml; apply site.yaml
# A newer mount(8) would refuse the dirsync that it finds in fstab.
LIBMOUNT_FORCE_MOUNT2=always mount -o remount,ro /srv/data; apply site.yaml; has_option /srv/data rw
