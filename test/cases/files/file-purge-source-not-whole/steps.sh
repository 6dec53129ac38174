# Nothing is purged for a source on a share that is away, nor where the source has a link or a FIFO in a directory's place.
mkdir -p /srv/{nas/conf,local,origin,elsewhere} /srv/{a,b} /srv/c/{linked,dangling,pipe}
echo 'nas.example.test:/x /srv/nas nfs noauto 0 0' >/etc/fstab
ln -s /srv/elsewhere /srv/origin/linked; ln -s /srv/nowhere /srv/origin/dangling; mkfifo /srv/origin/pipe
echo precious | tee /srv/{a,b,elsewhere}/data /srv/c/{linked,dangling,pipe}/data >/srv/c/stray
catalog site.yaml <<E
- {type: file, title: /srv/a, parameters: {source: /srv/nas/conf, recurse: true, purge: true}}
- {type: file, title: /srv/b, parameters: {source: [/srv/nas/missing, /srv/local], recurse: true, purge: true}}
- {type: file, title: /srv/c, parameters: {source: /srv/origin, recurse: true, purge: true, force: true, links: follow}}
E
apply site.yaml; log ^Error | cut -d: -f4; find /srv/{a,b,c} -type f | sort
