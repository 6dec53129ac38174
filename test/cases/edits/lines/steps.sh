# expected.txt was recorded from Puppet 7.23.
# Editing part of a file, and building one from fragments.
printf '%s\n' '# memory' 'net.ipv4.ip_forward = 1' 'sunrpc.tcp_slot_table_entries = 16' >/srv/sysctl.conf
echo middle >/srv/body
apply site.json; show /srv/sysctl.conf /srv/joined; grep nas1 /etc/hosts | xargs
apply site.json
