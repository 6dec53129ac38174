# expected.txt was recorded from Puppet 7.23.
# Both orders, structured formats, and a refresh once the file is whole.
apply site.json; tree /srv
apply site.json
