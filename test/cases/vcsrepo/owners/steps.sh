# An owner reaches no mount and no declared file, an update only what git wrote, and an undo does not guess.
release v1; git clone -q /srv/origin /srv/app
mkdir /srv/share /srv/app/{share,uploads}; mount --bind /srv/share /srv/app/share; touch /srv/app/.env
working_copy 'ensure: latest, owner: daemon, group: bin'
echo '- { type: file, title: /srv/app/.env, parameters: { owner: root } }' >>site.yaml
owners() { (cd /srv/app && stat -c %U:%G version uploads share .env | xargs); }
apply site.yaml; owners
undo; owners; $TOOL enable >/dev/null
chown nobody /srv/app/uploads; apply site.yaml
undo; said 'stays as the run left it'; $TOOL enable >/dev/null
chown nobody:root /srv/app/uploads
release v2; apply site.yaml --noop; apply site.yaml; owners; find /srv/app/.git ! -group bin
undo; owners
