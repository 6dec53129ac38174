# A rollback takes back a mount with the files on it.
disk data
catalog site.yaml <<'END'
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/data.img, fstype: ext4, options: loop } }
- { type: file, title: /srv/data/a, parameters: { content: a } }
END
apply site.yaml --rollback --check /bin/false; said 'only in part'
mounted /srv/data; fstab; show /srv/data
