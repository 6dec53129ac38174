# expected.txt was recorded from Puppet 7.23.
# A concat_file keeps its turn though its fragments come last, as those of a define do.
apply site.json; show /srv/copy
