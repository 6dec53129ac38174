# An upgrade stays unless --downgrade is given. Its new dependency then goes too, and its hold stays.
deb app 1.0; dpkg -i /srv/repo/app_1.0.deb >/dev/null; apt-mark hold app >/dev/null
deb lib 1.0; deb app 2.0 'Depends: lib'; publish
catalog site.yaml <<<'- { type: package, title: app, parameters: { ensure: latest } }'
apply site.yaml --noop --rollback; said 'takes back the upgrade of app'
apply site.yaml; undo; log ^Error | grep -o '[a-z]* is left alone.*'; said --downgrade; installed app lib
undo 1 --downgrade --noop; log ' ensure: '
undo 1 --downgrade; installed app lib
