# After a run that went ahead on a read-only disk, 'undo' takes back the run before it only when that is named.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=256k,mode=700 state /var/lib/catalog-agent
catalog good.yaml <<<'- { type: file, title: /srv/good, parameters: { content: good } }'
catalog bad.yaml <<<'- { type: file, title: /srv/bad, parameters: { content: bad } }'
apply good.yaml
mount -o remount,ro /var/lib/catalog-agent
apply bad.yaml --no-backup
mount -o remount,rw /var/lib/catalog-agent
undo; said 'agent undo 1'; ls /srv
undo 1; ls /srv
