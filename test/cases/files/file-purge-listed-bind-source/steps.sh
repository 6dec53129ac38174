# The directory that a live bind, listed in fstab, is made from.
mkdir -p /srv/{pool/db,db}; echo precious >/srv/pool/db/data
echo '/srv/pool/db /srv/db none bind 0 0' >/etc/fstab; mount /srv/db
catalog site.yaml <<<'- {type: file, title: /srv/pool, parameters: {ensure: directory, recurse: true, purge: true, force: true}}'
apply site.yaml >/dev/null; show /srv/db/data; mount -a --fake; [[ -d /srv/pool/db ]] && echo 'the source is there'
