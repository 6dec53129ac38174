# expected.txt was recorded from Puppet 7.23.
# A path may climb out of its file into another, which must then be loaded too.
# Each of these resources compiles every lens and loads every file.
LIMIT=180
names=(counted compared sibling ancestor onward variable each guarded union relative descended kept witness)
echo Y=2 >/etc/default/guard
for name in "${names[@]}"; do printf 'W=1\nX=7\n' >"/etc/default/$name"; done
apply site.json
for name in guard "${names[@]}"; do show "/etc/default/$name"; done
apply site.json
