# A rewritten file gains no ACL from its directory, though this cp no longer removes one. Without setfacl it is left alone.
echo old >/srv/f; chmod 640 /srv/f; setfacl -d -m u:bin:r /srv
catalog site.yaml <<<'- { type: file, title: /srv/f, parameters: { content: new } }'
mv /usr/bin/setfacl /run; apply site.yaml; said 'install the package acl'; show /srv/f
mv /run/setfacl /usr/bin; apply site.yaml; show /srv/f; getfacl -pc /srv/f | xargs
