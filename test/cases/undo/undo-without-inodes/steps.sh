# Not even an empty file can be made until the undo has removed what the run made. Runs are disabled afterwards.
mount -t tmpfs -o nr_inodes=60 one /srv
catalog site.yaml <<<'- { type: file, title: [/srv/a, /srv/b, /srv/c], parameters: { content: new } }'
apply site.yaml --state-dir /srv/state; touch /srv/filler{1..60} 2>/dev/null
undo --state-dir /srv/state; show /srv/a
apply site.yaml --state-dir /srv/state
