# A name that is retired takes no other filesystem with it, wherever a link leads that name now.
mkdir -p /srv/{a,b,new,other,live,gone,data,more/sub,mine,bound,source}; : >/etc/fstab
for each in other data more/sub; do
  mount -t tmpfs precious /srv/$each; echo kept >/srv/$each/file; echo "precious /srv/$each tmpfs defaults 0 0" >>/etc/fstab
done
intact() { echo "files: $(cat /srv/{other,data,more/sub}/file | xargs); lines: $(grep -c ^precious /etc/fstab)"; }

# Links that the mounts hide.
ln -s . /srv/a/self; ln -s . /srv/b/self; ln -s /srv/other /srv/new/self
hiding() {
  catalog "$1.yaml" <<E
- {type: mount, title: /srv/a/self, parameters: {ensure: $1, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/b/self, parameters: {ensure: $1, device: /srv/new, fstype: none, options: bind}}
${2:-}
E
  apply "$1.yaml"; intact
}
hiding mounted
hiding mounted '- {type: mount, title: /srv/b, parameters: {ensure: absent, noop: true}}'
hiding present
hiding unmounted
hiding absent '- {type: mount, title: /srv/b, parameters: {ensure: mounted, device: /srv/new, fstype: none, options: bind}}'

# Links that the catalog puts in the mount points' places.
mount -t tmpfs live /srv/live; mkdir /srv/gone/sub; mount -t tmpfs tmpfs /srv/gone/sub
ln -s /srv/mine /srv/own; mount -t tmpfs own /srv/mine; echo 'spare /srv/mine tmpfs noauto 0 0' >>/etc/fstab
ln -s /srv/bound /srv/bind; ln -s source /srv/alias; echo '/srv/source /srv/bound none bind 0 0' >>/etc/fstab; mount /srv/bound
catalog linked.yaml <<E
- {type: mount, title: /srv/live, parameters: {ensure: unmounted, device: live, fstype: tmpfs}}
- {type: file, title: /srv/live, parameters: {ensure: link, target: /srv/data, force: true}}
- {type: mount, title: /srv/gone/sub, parameters: {ensure: absent}}
- {type: file, title: /srv/gone, parameters: {ensure: link, target: /srv/more, force: true}}
- {type: mount, title: /srv/own, parameters: {ensure: absent, device: own}}
- {type: file, title: /srv/own, parameters: {ensure: link, target: /srv/mine}}
- {type: mount, title: /srv/bind, parameters: {ensure: unmounted, device: /srv/alias}}
- {type: file, title: /srv/bind, parameters: {ensure: link, target: /srv/bound}}
E
apply linked.yaml --noop; apply linked.yaml; intact; mounted /srv/mine; grep spare /etc/fstab; mounted /srv/bound
apply linked.yaml; said 'leads to /srv/data, which stays mounted'; intact
