# A run does not succeed, and write its files there, while another source than the declared one is mounted.
mkdir /srv/{staging,production,share}; bindfs -o fsname=/srv/staging /srv/staging /srv/share
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/share, parameters: { ensure: mounted, device: /srv/production, fstype: fuse.bindfs } }
- { type: file, title: /srv/share/ready, parameters: { content: "yes\n" } }
YAML
apply site.yaml; said '/srv/staging is mounted on /srv/share, not /srv/production'; fstab
# A line does not vouch for it either.
echo '/srv/production /srv/share fuse.bindfs defaults 0 0' >/etc/fstab; apply site.yaml
show /srv/staging/ready
umount /srv/share; apply site.yaml; apply site.yaml; cat /srv/production/ready
