# file() puts bytes that are not UTF-8 in the catalog, which the server can then send only as PSON.
. ../server.sh || exit
printf '\x05\x02\xff\xfe\x80k\xc3\xa9y' | server_file production/modules/app/files/keytab
site_pp <<'END'
file { '/srv/keytab': content => file('app/keytab') }
file { '/srv/text': content => "é\n" }
END
enrol
pull
cat /srv/keytab /srv/text | od -An -tx1
report
pull
