# A Mount whose name the catalog turns into a link fails, and takes neither filesystem with it.
mkdir -p /srv/{live,data,gone/sub,more/sub}; : >/etc/fstab
for each in live data gone/sub more/sub; do
  mount -t tmpfs tmpfs /srv/$each; echo kept >/srv/$each/file; echo "tmpfs /srv/$each tmpfs defaults 0 0" >>/etc/fstab
done
catalog site.yaml <<E
- {type: mount, title: /srv/live, parameters: {ensure: unmounted, device: tmpfs, fstype: tmpfs}}
- {type: file, title: /srv/live, parameters: {ensure: link, target: /srv/data, force: true}}
- {type: mount, title: /srv/gone/sub, parameters: {ensure: absent}}
- {type: file, title: /srv/gone, parameters: {ensure: link, target: /srv/more, force: true}}
E
apply site.yaml; grep -o 'File.* makes a link.*' "$LOG"
cat /srv/{live,data,gone/sub,more/sub}/file | xargs; wc -l </etc/fstab
