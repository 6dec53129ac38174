# Only a swap area's line is managed, so `mounted` fails for one that is not in use.
catalog site.yaml <<<'- { type: mount, title: /srv/swapfile, parameters: { ensure: mounted, fstype: swap } }'
apply site.yaml; said 'is not in use'; sed -i s/mounted/present/ site.yaml; apply site.yaml
