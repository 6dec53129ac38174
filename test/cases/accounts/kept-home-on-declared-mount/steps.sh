# The kept home is seen even though the catalog mounts it after it names the user.
disk homes; mkdir /srv/homes; mount -o loop /srv/homes.img /srv/homes; install -d -o 1003 /srv/homes/carol; umount /srv/homes
catalog site.yaml <<YAML
- { type: user, title: carol, parameters: { ensure: present, home: /srv/homes/carol } }
- { type: mount, title: /srv/homes, parameters: { ensure: mounted, device: /srv/homes.img, fstype: ext4, options: loop } }
YAML
apply site.yaml; said 'uid: 1003'; account carol
