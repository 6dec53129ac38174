# A password shows in no change, diff, error, report or description, and mount.cifs gets it through its environment.
cat >/sbin/mount.cifs <<'E'
#!/bin/sh
echo "in argv: $(echo "$*" | grep -c hunter), PASSWD: $PASSWD" >/run/helper
echo "mount error: $PASSWD was refused" >&2; exit 32
E
chmod +x /sbin/mount.cifs
echo '//nas.example.test/old /srv/old cifs noauto,PASS=hunter-old 0 0' >/etc/fstab
catalog site.yaml <<E
- {type: mount, title: /srv/share, parameters: {ensure: mounted, device: //nas.example.test/s, fstype: cifs, options: "user=al,password=hunter-one"}}
- {type: mount, title: /srv/plain, parameters: {ensure: present, device: tmpfs, fstype: tmpfs}}
- {type: mount, title: /srv/ftp, parameters: {ensure: present, device: "curlftpfs#ftp://al:hunter-two@ftp.example.test", fstype: fuse}}
- {type: mount, title: /srv/old, parameters: {options: 'noauto,password="hunter,three"'}}
E
apply site.yaml --show-diff; said hunter; said three; grep -c hunter /var/lib/catalog-agent/last_run_report.json; cat /run/helper
$TOOL resource mount | grep -c hunter
catalog bad.yaml <<<'- {type: mount, title: /srv/x, parameters: {device: //h/s, options: "ro, password=hunter-four", dump: many}}'
apply bad.yaml; said hunter
