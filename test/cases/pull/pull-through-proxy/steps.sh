small_site
pinned
serve
served_catalog <<<'- { type: File, title: /srv/a, parameters: { content: a } }'
settings 'http_proxy_host = 127.0.0.1' 'http_proxy_port = 8080'
pull
: >/run/requests
pull
echo "tunnels: $(requests | grep -c 'CONNECT puppet:8140')"
settings 'no_proxy = puppet'
pull
echo "tunnels: $(requests | grep -c CONNECT)"
echo '== a proxy that is down is not bypassed'
pull --set no_proxy= --set http_proxy_port=1 --test
requests
