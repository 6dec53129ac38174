# A rollback removes a package whose install failed. The catalog is tried again once its source has changed.
printf '#!/bin/sh\nexit 1\n' >/run/postinst
deb app 1.0 'Depends: lib'; mv /srv/repo/app_1.0.deb /srv/app.deb; deb lib 1.0; publish
catalog site.yaml <<<'- { type: package, title: app, parameters: { source: /srv/app.deb } }'
apply site.yaml --rollback >/dev/null; said 'has been taken back.'; installed app lib
apply site.yaml --rollback
deb app 1.1; mv /srv/repo/app_1.1.deb /srv/app.deb
apply site.yaml --rollback; installed app
