# With the store on another filesystem, a restored file and the directories above it have their ACLs.
mkdir -p /var/lib/catalog-agent; mount -t tmpfs -o size=8m,mode=700 state /var/lib/catalog-agent
useradd app; mkdir -p /srv/d/sub; echo data >/srv/d/sub/f; echo run >/srv/d/tool; chmod 700 /srv/d/{sub,tool}; chmod 600 /srv/d/sub/f
chown app /srv/d/sub/f; setfacl -m u:daemon:rx /srv/d/{sub,tool}; setfacl -d -m g:bin:r /srv/d/sub; setfacl -m u:daemon:rw /srv/d/sub/f
touch -d 2020-02-02T02:02:02Z /srv/d/{sub/f,tool}
describe() { getfacl -p /srv/d/sub{,/f}; stat -c '%Y %a %h' /srv/d/sub/f; cat /srv/d/sub/f; }
catalog site.yaml <<<'- { type: file, title: /srv/d, parameters: { ensure: absent, force: true } }'
before=$(describe)
apply site.yaml; $TOOL restore --list | wc -l
$TOOL restore /srv/d/sub/f >/dev/null; diff <(echo "$before") <(describe) && echo 'as before'
