# expected.txt was recorded from Puppet 7.23.
# Each way of matching, and the two that fail.
for name in many ambiguous kept no-append anchored all exact; do printf 'x=1\ny=1\nx=2\n' >/srv/$name; done
apply site.json; tree /srv
