# expected.txt was recorded from Puppet 7.23.
# A guard that exits 127, because a program was not found, fails its resource instead of counting as an answer.
printf '#!/bin/sh\nmissing-tool --check\n' >/srv/check; chmod +x /srv/check
apply unless.json
show /srv/by-shell /srv/by-pipeline /srv/by-script
apply onlyif.json
show /srv/by-onlyif /srv/dependent
