# expected.txt was recorded from Puppet 7.23.
# Changes that add nothing do not make a file that is missing.
apply site.json; tree /srv
