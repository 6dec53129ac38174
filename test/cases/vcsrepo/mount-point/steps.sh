# Nothing is cloned where a filesystem is missing, and its lost+found stays.
release v1; echo 'tmpfs /srv/app tmpfs defaults 0 0' >>/etc/fstab
working_copy 'owner: daemon'; apply site.yaml; said 'not mounted'; show /srv/app
mkdir /srv/app; mount -t tmpfs tmpfs /srv/app; mkdir /srv/app/lost+found; touch /srv/app/lost+found/12
apply site.yaml; stat -c %U /srv/app/{version,lost+found}
working_copy 'ensure: absent'; apply site.yaml; apply site.yaml
touch /srv/app/other; working_copy 'force: true'; apply site.yaml; ls /srv/app/lost+found
