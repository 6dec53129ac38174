# systemd copies a line's options into a unit that all can read, so no line with a password is written where it runs.
mkdir -p /run/systemd/system; stand_in systemctl <<<true
share() { catalog site.yaml <<<"- { type: mount, title: /srv/s, parameters: { ensure: present, device: //nas.example.test/s, fstype: cifs, options: '$1' } }"; }
share user=al,password=hunter2; apply site.yaml; said 'a unit that every user can read'; said hunter2; fstab
share credentials=/etc/share; apply site.yaml; fstab
