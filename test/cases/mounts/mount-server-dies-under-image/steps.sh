# The server stops in the run, and an image on it is mounted. What lies on the image fails, in its turn or in the final look, and the rest is applied.
mkdir /srv/{export,nas,disk}; disk export/data
bindfs -f -o attr_timeout=0,entry_timeout=0 /srv/export /srv/nas & server=$!
await mountpoint -q /srv/nas; mount -o ro /srv/nas/data.img /srv/disk
catalog site.yaml <<E
- { type: file, title: /srv/disk/lost+found, parameters: { ensure: directory } }
- { type: exec, title: outage, parameters: { command: /bin/kill -STOP $server } }
- { type: file, title: /srv/copy, parameters: { source: /srv/disk/lost+found, recurse: true } }
- { type: file, title: /srv/independent, parameters: { content: x } }
E
LIMIT=20 apply site.yaml --probe-timeout 1; log ^Error; ls /srv/independent
kill -CONT $server; umount /srv/disk
