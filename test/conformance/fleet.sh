# shellcheck shell=bash
# Makes a copy of examples/fleet, the current directory, fit for a host with no network. The VM's check uses this too.

# fleet_secrets TOKEN: encrypts it, and the certificate's key, to this host's identity.
fleet_secrets() {
  local file
  for file in data/secrets/*.age; do
    { echo "api_token: $1" && echo 'tls_key: |' && sed 's/^/  /' /run/site.key; } |
      age -a -r "$(age-keygen -y /etc/catalog-agent/identity)" >"$file"
  done
}

# fleet_vendor DIRECTORY: a signed repository with the vendor's package.
fleet_vendor() (
  export GNUPGHOME=/run/vendor-keys
  mkdir -p "$1" /run/vendor-runtime/DEBIAN && mkdir -m 700 $GNUPGHOME
  gpg -q --batch --passphrase '' --quick-gen-key vendor ed25519 sign 2>/dev/null
  gpg --export --armor >files/vendor.asc
  cd "$1" || exit
  printf '%s\n' 'Package: vendor-runtime' 'Version: 1' 'Architecture: all' 'Maintainer: none' 'Description: test' |
    tee /run/vendor-runtime/DEBIAN/control >Packages
  dpkg-deb -Znone -b /run/vendor-runtime runtime.deb >/dev/null
  printf 'Filename: ./runtime.deb\nSize: %s\nSHA256: %s\n' "$(stat -c %s runtime.deb)" "$(sha256sum <runtime.deb | cut -c-64)" >>Packages
  printf 'Date: %s\nSHA256:\n %s %s Packages\n' "$(date -Ru)" "$(sha256sum <Packages | cut -c-64)" "$(stat -c %s Packages)" |
    gpg --clearsign >InRelease
  gpgconf --kill gpg-agent
)

# fleet_release DIRECTORY: the application's tarball. It answers each request with its account and its token's length.
fleet_release() {
  install -D /dev/stdin /run/release/shop-1.4.2/bin/shop <<'PERL'
#!/usr/bin/perl
use IO::Socket::INET;
my $server = IO::Socket::INET->new(LocalAddr => "127.0.0.1:$ENV{PORT}", Listen => 5, ReuseAddr => 1) or die;
while (my $client = $server->accept) {
  while (<$client>) { last unless /\S/ }
  print $client "HTTP/1.0 200 OK\r\n\r\n", scalar(getpwuid $<), ' ', length $ENV{API_TOKEN}, "\n";
}
PERL
  tar -czf "$1/shop-1.4.2.tar.gz" -C /run/release shop-1.4.2
}

# local_fleet TOKEN
local_fleet() {
  local world=/var/local/fleet
  mkdir -p $world /etc/catalog-agent
  age-keygen -o /etc/catalog-agent/identity 2>/dev/null
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=shop.example.test \
    -keyout /run/site.key -out files/site.crt 2>/dev/null
  fleet_secrets "$1"
  fleet_vendor $world/apt
  fleet_release $world
  truncate -s 16M $world/data.img
  sed -i -e "s|^data_disk: .*|data_disk: $world/data.img|; s|^vendor: .*|vendor: { url: 'file:$world/apt', suite: ./ }|" \
    -e "s|releases: .*|releases: $world|; s|sha256: .*|sha256: $(sha256sum <$world/shop-1.4.2.tar.gz | cut -c-64)|" data/common.yaml
}

# scratch_fleet TOKEN: the same for a scratch host, whose kernel is shared. Stand-ins play systemd, nginx and nft.
scratch_fleet() {
  local_fleet "$1"
  sed -i 's/^sysctl:/& {}/; /vm.swappiness/d' data/common.yaml
  deb nginx 99 && deb nfs-common 9:99 && deb nftables 99 && publish
  stand_in_systemd
  install /run/bin/systemctl /usr/local/sbin
  unit_file nginx.service WantedBy=multi-user.target
  unit_file nftables.service WantedBy=sysinit.target
  mkdir -p /etc/nginx/conf.d
  rm -f /usr/sbin/{nginx,nft}
  printf '#!/bin/sh\necho table\n' | tee /usr/sbin/nginx >/usr/sbin/nft
  chmod +x /usr/sbin/{nginx,nft}
}
