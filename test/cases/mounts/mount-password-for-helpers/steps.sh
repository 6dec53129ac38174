# mount.cifs gets a quoted password whole, through its environment. A helper that could only be told in the open is not run.
for type in cifs demo; do
  printf '%s\n' '#!/bin/bash' "echo \"$type: \$4; \$PASSWD\" >>/run/told" 'exec mount -i -t tmpfs share "$2"' >/sbin/mount.$type
  chmod +x /sbin/mount.$type
done
catalog site.yaml <<'YAML'
- { type: mount, title: /srv/a, parameters: { ensure: mounted, device: //nas.example.test/a, fstype: cifs, options: 'username=al,password="x,hunter2"' } }
- { type: mount, title: /srv/b, parameters: { ensure: mounted, device: "mon.example.test:/", fstype: demo, options: "name=al,secret=hunter2" } }
- { type: mount, title: /srv/c, parameters: { ensure: mounted, device: "ftp://al:hunter2@ftp.example.test", fstype: demo } }
YAML
apply site.yaml; said hunter2; cat /run/told; grep -c demo /etc/fstab
