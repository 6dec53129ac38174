# On a filesystem that is 91% full, a small file is removed and kept. A large one stays, and the hint names the remedy.
mount -t tmpfs -o size=20m full /srv; echo 'bob ALL=(ALL) ALL' >/srv/bob; fallocate -l 18700k /srv/large
catalog site.yaml <<<'- { type: file, title: [/srv/bob, /srv/large], parameters: { ensure: absent } }'
apply site.yaml --state-dir /srv/state; said 'free some space'; ls /srv
undo --state-dir /srv/state; show /srv/bob
