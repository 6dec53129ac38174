# A directory in the source is a link to a share that fstab lists and that is not mounted.
mkdir -p /srv/{nas,source,copy/media}; ln -s /srv/nas /srv/source/media; echo precious >/srv/copy/media/photo
echo 'nas.example.test:/media /srv/nas nfs nofail 0 0' >/etc/fstab
catalog site.yaml <<<'- {type: file, title: /srv/copy, parameters: {ensure: directory, source: /srv/source, recurse: true, purge: true, links: follow}}'
apply site.yaml >/dev/null; show /srv/copy/media/photo
