# The same image under a wrong type, a UUID that nothing has, and a FUSE mount that nothing could bring back all stay mounted.
disk one; disk two; disk new; mkdir /srv/{typed,tagged,fused,export}
mount /srv/one.img /srv/typed; mount /srv/two.img /srv/tagged; bindfs /srv/export /srv/fused
catalog site.yaml <<E
- {type: mount, title: /srv/typed, parameters: {ensure: mounted, device: /srv/one.img, fstype: xfs}}
- {type: mount, title: /srv/tagged, parameters: {ensure: mounted, device: UUID=00000000-1111-2222-3333-444444444444, fstype: ext4}}
- {type: mount, title: /srv/fused, parameters: {ensure: mounted, device: tmpfs, fstype: tmpfs}}
E
apply site.yaml; said 'holds ext4, not xfs'; said 'cannot be found'; said 'how to put it back'; said '-> unmounted'; fstab
