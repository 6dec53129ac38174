# expected.txt was recorded from Puppet 7.23.
# Recipients are quoted as Puppet quotes them, and an entry that only differs in spacing is left alone.
printf '%s\n' '# mine' 'postmaster: root' 'root: old' 'gone: root' 'same: a,b' >/etc/aliases
apply site.json; grep -v '^# HEADER' /etc/aliases
apply site.json
sed -i 's/^same.*/same:   a ,  "b"/' /etc/aliases
apply site.json
