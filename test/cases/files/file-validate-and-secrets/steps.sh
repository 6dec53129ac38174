# expected.txt was recorded from Puppet 7.23.
# Content that fails its check never lands; diffs leave secrets out.
for name in checked secret quiet loud; do echo "$name-old" >/srv/$name; done
apply site.json --show_diff
said +loud-new; said hunter2; said secret-old; said quiet-new
tree /srv
