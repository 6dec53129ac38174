# With a code id, the catalog carries its files' checksums, and content comes from the code of that id.
printf '#!/bin/sh\nprintf v1\n' | install /dev/stdin /usr/local/bin/code-id
printf '#!/bin/sh\ncat "/opt/test-puppetserver/code/environments/$1/$3"\n' | install /dev/stdin /usr/local/bin/code-content
SERVER_CONFIG='versioned-code: { code-id-command: /usr/local/bin/code-id, code-content-command: /usr/local/bin/code-content }' \
  . ../server.sh || exit
files=production/modules/app/files
server_file $files/motd <<<served
server_file "$files/conf.d/a b.conf" <<<a
server_file $files/conf.d/sub/run 755 <<<run
ln -s run "$ENVIRONMENTS/$files/conf.d/sub/link"
site_pp <<'END'
file { '/srv/motd': source => ['puppet:///modules/app/missing', 'puppet:///modules/app/motd'], checksum => md5 }
file { '/srv/conf.d': source => ['puppet:///modules/app/missing', 'puppet:///modules/app/conf.d/'], recurse => true, purge => true }
END
asked() { echo "$1 requests: $(grep -ac "GET /puppet/v3/$1.*/modules/" "$SERVER/log/puppetserver-access.log")"; }
enrol
pull
tree /srv
report
grep ^code_id /run/report.yaml
pull
asked file_metadata
asked file_content
asked static_file_content
