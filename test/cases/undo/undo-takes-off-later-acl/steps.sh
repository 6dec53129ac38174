# What is put back has its own ACL, and not that of the file that it replaces or the default of its directory.
echo private >/srv/f; chmod 640 /srv/f
catalog site.yaml <<<'- { type: file, title: /srv/f, parameters: { content: public } }'
apply site.yaml; setfacl -m u:daemon:r /srv/f; setfacl -d -m u:bin:r /srv
undo; getfacl -pc /srv/f | xargs
