# shellcheck shell=bash
# Three releases of a small web service on a server of this host's own, and a systemd that really runs the unit.

# release VERSION STATUS: a tarball whose program answers every request with that status, and with its version.
release() {
  install -D /dev/stdin "/run/build/shop-$1/bin/shop" <<PERL
#!/usr/bin/perl
use IO::Socket::INET;
my (\$port) = join('', <>) =~ /port = (\d+)/;
my \$server = IO::Socket::INET->new(LocalAddr => "127.0.0.1:\$port", Listen => 5, ReuseAddr => 1) or die;
while (my \$client = \$server->accept) {
  while (<\$client>) { last if /^\r?\$/ }
  print \$client "HTTP/1.0 $2\r\n\r\n$1";
}
PERL
  tar --owner=1234 -C /run/build -czf "/run/www/shop-$1.tar.gz" "shop-$1"
  (cd /run/www && sha256sum "shop-$1.tar.gz" >"shop-$1.tar.gz.sha256")
}
mkdir -p /run/www
release 1.0 '200 OK'
release 1.1 '500 Internal Server Error'
release 1.2 '200 OK'

unset {http,https,no}_proxy {HTTP,HTTPS,NO}_PROXY
echo '127.0.0.1 localhost dl.example.com' >/etc/hosts
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=dl.example.com \
  -addext subjectAltName=DNS:dl.example.com -keyout /run/dl.key -out /run/dl.pem 2>/dev/null
export SSL_CERT_FILE=/run/dl.pem
node -e "
  const { readFileSync: read, writeFileSync: write } = require('fs');
  require('https')
    .createServer({ key: read('/run/dl.key'), cert: read('/run/dl.pem') }, ({ url }, reply) => reply.end(read('/run/www' + url)))
    .listen(443, '127.0.0.1', () => write('/run/listening', ''));
" >/run/www.log 2>&1 &
await test -e /run/listening

stand_in_systemd
mv /run/bin/systemctl /run/bin/systemctl-states
stand_in systemctl <<'SH'
setting() { sed -n "s/^$1=//p" /etc/systemd/system/shop.service; }
if [[ $1 == stop || $1 == restart ]]; then
  kill "$(cat /run/shop.pid)"
  flock /run/shop.pid true
fi
if [[ $1 == start || $1 == restart ]]; then
  # The program holds this lock for as long as it lives.
  exec 9>/run/shop.pid && flock 9
  setsid setpriv --reuid="$(setting User)" --regid="$(setting User)" --clear-groups $(setting ExecStart) </dev/null >/run/shop.log 2>&1 &
  echo $! >&9
  exec 9>&-
fi
exec systemctl-states "$@"
SH

# The packages of the tests do not include curl.
stand_in curl <<'SH'
exec node -e 'fetch(process.argv[1]).then((reply) => reply.text()).then(console.log)' "${*: -1}"
SH

afterwards() {
  [[ $(curl http://127.0.0.1:8080/version) == 1.2 ]] || echo 'release 1.2 does not run'
  [[ $(stat -c %U "/proc/$(cat /run/shop.pid)") == shop ]] || echo 'it does not run as shop'
  [[ -L /etc/systemd/system/multi-user.target.wants/shop.service ]] || echo 'it does not start at boot'
  [[ $(cd /opt/shop && echo *) == 'current shop-1.0 shop-1.2' ]] || ls /opt/shop
  find /opt/shop ! -user root
  agent status >/run/status || cat /run/status
}
