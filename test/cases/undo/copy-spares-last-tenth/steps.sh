# A copy that would fit, but only into the last tenth of its filesystem, fails its change. The rest is applied.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=2m,mode=700 state /var/lib/catalog-agent
head -c 1900k /dev/zero >/srv/big; echo old >/srv/small
catalog site.yaml <<<'- { type: file, title: [/srv/big, /srv/small], parameters: { content: new } }'
apply site.yaml; said 'tenth'; said '--no-backup'; said 'backup: false'; stat -c '%n %s' /srv/{big,small}
