# A run that is killed while it unpacks has put nothing in place, and the next one does it all.
mkdir -p /run/src/app && cd /run/src && echo x >app/a && tar -cJf app.tar.xz app
catalog site.yaml <<<'  - { type: archive, title: /srv/app.tar.xz, parameters: { source: app.tar.xz, extract: true, extract_path: /srv, creates: /srv/app } }'
stand_in tar <<<'/bin/tar "$@"; rm "$0"; kill -KILL $PPID'
apply site.yaml 2>/dev/null
ls /srv
apply site.yaml
find /srv | sort
