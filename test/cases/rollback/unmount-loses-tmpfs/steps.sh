# The dry run of a rollback warns of an unmount that loses what a tmpfs holds, and of no other.
mkdir /srv/full /srv/empty; mount -t tmpfs tmpfs /srv/full; mount -t tmpfs tmpfs /srv/empty; touch /srv/full/data
catalog site.yaml <<<'- { type: mount, title: [/srv/full, /srv/empty], parameters: { ensure: absent } }'
apply site.yaml --noop --rollback; log 'taken back' | grep -o 'could not.*'
