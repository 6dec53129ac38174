# expected.txt was recorded from Puppet 7.23.
# --tags and --skip_tags select by class or tag; a resource marked noop is only reported.
apply site.json --tags urgent; show /srv/web /srv/tagged /srv/plain
apply site.json --skip_tags web; show /srv/web /srv/plain
apply site.json; show /srv/web /srv/watched; said /srv/watched
