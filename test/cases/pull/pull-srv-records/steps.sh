# With `use_srv_records`, DNS names the servers. One that is down or from another CA is passed over.
small_site
pinned
make_ca /run/other
start_server 8141
start_server 8142
start_server 8143 /run/other
start_dns
settings 'use_srv_records = true'
printf '%s\n' '_x-puppet._tcp.example.test 30 8140 puppet' '_x-puppet._tcp.example.test 20 8141 spare' \
  '_x-puppet._tcp.example.test 10 1 puppet' '_x-puppet._tcp.example.test 15 8143 puppet' \
  '_x-puppet-ca._tcp.example.test 10 8142 spare' >$SITE/srv
pull
said 'passing over a server of the SRV records'
requests | grep -E 'certificate_request|catalog|report'

echo '== without records, the setting names the server'
: >/run/requests
pull --set srv_domain=other.test
requests | grep catalog
