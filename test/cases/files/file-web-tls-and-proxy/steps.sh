# A server must be vouched for by the host's authorities, under the name that it is asked by, also through a proxy.
openssl req -x509 -newkey ed25519 -nodes -days 1 -subj /CN=files -addext 'subjectAltName=DNS:localhost,DNS:files.example.test' \
  -keyout /run/tls.key -out /run/tls.crt 2>/dev/null
cat /run/tls.{key,crt} >/run/tls.pem
serve; echo one >/run/www/a
get() { rm -f /srv/a; echo "- { type: file, title: /srv/a, parameters: { source: '$1' } }" | catalog site.yaml; apply site.yaml; show /srv/a; }
NODE_TLS_REJECT_UNAUTHORIZED=0 get https://localhost:8443/bare/a; said self-signed
mkdir -p /etc/ssl/certs; cat /run/tls.crt >>/etc/ssl/certs/ca-certificates.crt
get https://localhost:8443/bare/a
get https://127.0.0.1:8443/bare/a; said altnames
get https://localhost:8443/elsewhere/a; said 'from https to http'
: >/run/requests
http_proxy=127.0.0.1:8080 get http://files.example.test/bare/a; requests
https_proxy=http://127.0.0.1:8080 get https://files.example.test/bare/a; requests
https_proxy=http://127.0.0.1:8080 get https://192.0.2.1/bare/a; said altnames
http_proxy=127.0.0.1:9 no_proxy=example.test,127.0.0.0/8 get http://127.0.0.1:8080/bare/a
https_proxy=http://127.0.0.1:8080 get https://portal.example.test/bare/a; said 'the proxy answered with status 203'

echo '# A proxy that speaks TLS is verified too, and a large file comes whole through its tunnel'
head -c 20M /dev/urandom >/run/www/large
catalog large.yaml <<<"- { type: file, title: /srv/large, parameters: { source: 'https://files.example.test/bare/large' } }"
https_proxy=https://127.0.0.1:8443 apply large.yaml; said altnames
https_proxy=https://localhost:8443 apply large.yaml; cmp /run/www/large /srv/large && echo whole
http_proxy=https://localhost:8443 get http://other.example.test/bare/a
