# A password that nobody marked closes fstab too, even if its line is there already. A line without one does not.
chmod 644 /etc/fstab
catalog plain.yaml <<<'- { type: mount, title: /srv/a, parameters: { ensure: present, device: //nas.example.test/a, fstype: cifs, options: credentials=/etc/a } }'
apply plain.yaml; stat -c %a /etc/fstab
echo '//nas.example.test/b /srv/b cifs user=al%hunter2 0 0' >>/etc/fstab
catalog site.yaml <<<'- { type: mount, title: /srv/b, parameters: { ensure: present, options: user=al%hunter2 } }'
predicts site.yaml; stat -c %a /etc/fstab; apply site.yaml
