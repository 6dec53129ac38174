# A purge of every account fails on a home that is not mounted, and names a way out that works.
useradd -m -u 2600 bo; echo '/dev/mapper/bo /home/bo ext4 noauto 0 0' >>/etc/fstab
site() { catalog site.yaml <<<"- { type: resources, title: ssh_authorized_key, parameters: { purge: true$1 } }"; }
site ''; apply site.yaml; said "put 2600 in this purge's 'unless_uid'"
site ', unless_uid: [2600]'; apply site.yaml
