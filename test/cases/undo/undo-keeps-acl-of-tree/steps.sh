# A removed tree comes back with the ACLs of its files and directories, and the files' times.
useradd app; mkdir -p /srv/d/sub; echo data >/srv/d/sub/f; echo run >/srv/d/tool; chmod 700 /srv/d/{sub,tool}; chmod 600 /srv/d/sub/f
chown app /srv/d/sub/f; setfacl -m u:daemon:rx /srv/d/{sub,tool}; setfacl -d -m g:bin:r /srv/d/sub; setfacl -m u:daemon:rw /srv/d/sub/f
touch -d 2020-02-02T02:02:02Z /srv/d/{sub/f,tool}
describe() { getfacl -p /srv/d/sub{,/f}; stat -c '%Y %a %h' /srv/d/sub/f; cat /srv/d/sub/f; }
catalog site.yaml <<<'- { type: file, title: /srv/d, parameters: { ensure: absent, force: true } }'
before=$(getfacl -p /srv/d/tool; describe)
apply site.yaml; find /var/lib/catalog-agent/backups -maxdepth 0 \( -perm /077 -o ! -user root \)
undo; diff <(echo "$before") <(getfacl -p /srv/d/tool; describe) && echo 'as before'
