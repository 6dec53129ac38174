# Renumbering, moving and removing an account never cross a mount.
useradd -m -u 4700 ada; mkdir /home/ada/nas /srv/export; touch /srv/export/data /home/ada/own; chown -R ada: /srv/export /home/ada
mount --bind /srv/export /home/ada/nas
change() { catalog site.yaml <<<"- { type: user, title: ada, parameters: { managehome: true, $1 } }"; apply site.yaml; log '^(Error|Warning)'; }
change 'uid: 4701'; stat -c '%n %u' /home/ada /home/ada/own /srv/export/data; getent passwd ada | cut -d: -f3,6
change 'home: /home/moved'
change 'ensure: absent'; find /home/ada | sort
useradd -m bob; touch /home/bob/own
catalog site.yaml <<<'- { type: user, title: bob, parameters: { managehome: true, home: /srv/bob } }'
predicts site.yaml; ls /srv/bob/own
