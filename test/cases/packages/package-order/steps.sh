# expected.txt was recorded from Puppet 7.23.
# A package is not installed ahead of a resource that comes before it in the manifest.
deb alpha 1.0
printf '#!/bin/sh\ncat /srv/answers >/srv/configured-with || echo defaults >/srv/configured-with\n' >/run/postinst
deb beta 1.0; publish
apply site.json
installed alpha beta; cat /srv/configured-with
apply site.json
