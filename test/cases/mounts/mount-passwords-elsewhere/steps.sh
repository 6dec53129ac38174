# Passwords in lines near a change, in a helper's error, and in the name of a dead share.
catalog site.yaml <<<'- {type: mount, title: /srv/t, parameters: {ensure: present, device: tmpfs, fstype: tmpfs}}'
echo '# was: //nas.example.test/s /srv/s cifs user=al,password=hunter1 0 0' >/etc/fstab
apply site.yaml --show-diff; said hunter1
echo '//nas.example.test/s /srv/s cifs user=al,password=hunter2 # finance' >/etc/fstab
apply site.yaml --show-diff; said hunter2
echo '//nas.example.test/my share /srv/s cifs user=al,password=hunter3 0 0' >/etc/fstab
apply site.yaml --show-diff; said hunter3
mkdir /srv/s
printf '#!/bin/sh\necho "bad options: $*" >&2; exit 32\n' >/sbin/mount.demo; chmod +x /sbin/mount.demo
echo 'host:/s /srv/s demo user=al,password=hunter4 0 0' >/etc/fstab
catalog site.yaml <<<'- {type: mount, title: /srv/s, parameters: {ensure: mounted}}'
apply site.yaml; said hunter4; grep -c hunter4 /var/lib/catalog-agent/last_run_report.json
: >/etc/fstab
catalog site.yaml <<<'- {type: mount, title: /srv/s, parameters: {ensure: mounted, device: "host:/s", fstype: demo, options: '\''user=al,password=hunter5\040x'\''}}'
apply site.yaml; said hunter5
mkdir /srv/{export,ftp}
bindfs -f -o 'attr_timeout=0,entry_timeout=0,fsname=curlftpfs#ftp://al:hunter6@ftp.example.test/' /srv/export /srv/ftp & server=$!
await mountpoint -q /srv/ftp; kill -STOP $server
catalog site.yaml <<<'- {type: file, title: /srv/ftp/x, parameters: {content: x}}'
apply site.yaml --probe-timeout 1; said hunter6
kill -CONT $server
