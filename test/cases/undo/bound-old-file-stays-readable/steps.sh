# A container that has the old file bind-mounted can still read it once that file is in the store.
echo old >/srv/app.conf; touch /srv/bound
unshare -m sh -c 'mount --bind /srv/app.conf /srv/bound; touch /run/bound; until [ -e /run/applied ]; do sleep 0.05; done
  setpriv --reuid 65534 --regid 65534 --clear-groups cat /srv/bound' >/run/seen 2>&1 &
await test -e /run/bound
catalog site.yaml <<<'- { type: file, title: /srv/app.conf, parameters: { content: new } }'
apply site.yaml; touch /run/applied; wait; cat /run/seen; stat -c '%a %U' /var/lib/catalog-agent/backups
