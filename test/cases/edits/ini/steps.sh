# expected.txt was recorded from Puppet 7.23.
# Settings are changed in place, added where they belong, and removed with their empty section.
printf '%s\n' '; about' '' '[main]' '  port=80' '' '[log]' '# level = info' 'file = /x' '[old]' 'only = 1' >/srv/app.ini
printf '%s\n' 'Port   2222' 'Other 1' >/srv/spaced
apply site.json; tree /srv
apply site.json
