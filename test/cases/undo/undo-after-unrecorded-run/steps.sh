# After a run that went ahead on a full disk, 'undo' takes back the run before it only when that is named.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=256k,mode=700 state /var/lib/catalog-agent
catalog good.yaml <<<'- { type: file, title: /srv/good, parameters: { content: good } }'
catalog bad.yaml <<<'- { type: file, title: /srv/bad, parameters: { content: bad } }'
apply good.yaml
cat /dev/zero >/var/lib/catalog-agent/filler 2>/dev/null
apply bad.yaml --no-backup
rm /var/lib/catalog-agent/filler
undo; said 'agent undo 1'; ls /srv
undo 1; ls /srv
