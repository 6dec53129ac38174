# shellcheck shell=bash disable=SC2086
# Helpers for the cases of `agent pull`, around the stand-in server in puppet-server.mjs.

SITE=/run/site
SSL=/var/lib/puppet/ssl
NODE=web01.example.test

# become_node: makes this host web01.example.test, which has never run Puppet and can look up nothing beyond itself.
become_node() {
  unset {http,https,all,no}_proxy {HTTP,HTTPS,ALL,NO}_PROXY
  hostname web01
  rm -rf /etc/{hosts,resolv.conf,hostname,puppetlabs} $SSL /var/cache/puppet/*
  echo web01 >/etc/hostname
  printf '%s\n' '127.0.0.1 localhost puppet spare' "127.0.1.1 $NODE web01" >/etc/hosts
  echo 'nameserver 127.0.0.1' >/etc/resolv.conf
  sed -i 's/^hosts:.*/hosts: files/' /etc/nsswitch.conf
  mkdir -p /etc/facter /etc/puppet
  echo 'facts: { blocklist: [ec2_metadata, ec2_userdata, az_metadata, gce, cloud] }' >/etc/facter/facter.conf
  : >/etc/puppet/puppet.conf
}

# make_ca DIR: a CA, its revocation list, and a certificate for the names puppet, spare and 127.0.0.1.
make_ca() (
  mkdir -p "$1" && cd "$1" && : >index && echo 01 >serial
  printf '%s\n' '[ca]' default_ca=own '[own]' database=index serial=serial new_certs_dir=. certificate=ca.pem private_key=ca.key \
    default_md=sha256 default_days=365 default_crl_days=365 unique_subject=no copy_extensions=copy policy=any \
    '[any]' commonName=supplied >ca.conf
  local new=(openssl req -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes)
  "${new[@]}" -x509 -days 3650 -subj "/CN=${1##*/}" -keyout ca.key -out ca.pem
  "${new[@]}" -subj /CN=puppet -addext subjectAltName=DNS:puppet,DNS:spare,IP:127.0.0.1 -keyout server.key -out server.csr
  openssl ca -batch -notext -config ca.conf -in server.csr -out server.pem
  openssl ca -config ca.conf -gencrl -out crl.pem
) >/dev/null 2>&1

# in_ca ARG...: `openssl ca` for the server's CA.
in_ca() { (cd $SITE/ca && openssl ca -batch -notext -config ca.conf "$@" 2>/dev/null); }

# start_server PORT [CA_DIR]: one more server on the files in $SITE.
start_server() {
  node "${BASH_SOURCE[0]%/*}/puppet-server.mjs" $SITE "$1" "${2:-$SITE/ca}" >>/run/server.log 2>&1 &
  await test -e "$SITE/pid-$1"
}

# start_dns: a name server for the SRV records in $SITE/srv. dns-server.mjs describes the lines.
start_dns() {
  node "${BASH_SOURCE[0]%/*}/dns-server.mjs" $SITE >>/run/server.log 2>&1 &
  await test -e $SITE/srv
}

# small_site: a new node, and a server that signs whatever it is asked to, unless $SITE/unsigned exists.
small_site() {
  become_node
  make_ca $SITE/ca
  mkdir -p $SITE/production/{plugins,pluginfacts,modules}
  : >$SITE/faults
  : >/run/requests
  echo '[]' >$SITE/production/resources.yaml
  # Such a key is made at once.
  settings 'key_type = ec'
  start_server 8140
}

# settings LINE...: adds them to puppet.conf.
settings() { printf '%s\n' "$@" >>/etc/puppet/puppet.conf; }

# pinned: tells the node the fingerprint of the server's CA, without which a new node trusts none.
pinned() { settings "ca_fingerprint = $(sha256sum <$SITE/ca/ca.pem | cut -c-64)"; }

# served PATH [MODE]: makes stdin that file of the environment production, or of $IN.
served() { install -D -m "${2:-644}" /dev/stdin "$SITE/${IN:-production}/$1"; }

# served_catalog: the list of YAML resources on stdin.
served_catalog() { served resources.yaml && mkdir -p "$SITE/${IN:-production}"/{plugins,pluginfacts}; }

# served_module: serves the Ruby code of modules/demo as plug-ins.
served_module() { cp -r "${BASH_SOURCE[0]%/*}/modules/demo/lib/puppet" $SITE/production/plugins; }

# faults [LINE...]: replaces the ways in which the server misbehaves. puppet-server.mjs describes the lines.
faults() { printf '%s\n' "$@" >$SITE/faults; }

# pull [FLAG...]: one run, with the agent's own facts unless FACTER is set to nothing. Its output is left in $LOG.
pull() {
  local own=--no-facter
  timeout -s KILL "${LIMIT:-60}" $TOOL pull --detailed-exitcodes ${FACTER-$own} "$@" >"$LOG" 2>&1 </dev/null
  echo "pull${*:+ $*}: exit $?"
  cat "$LOG" >>/run/all.log
}

# reported: the gist of the last report, which is then forgotten.
reported() {
  [[ -e $SITE/report.json ]] || { echo 'report: none'; return; }
  jq -r '"report: \(.status) in \(.environment), cache \(.cached_catalog_status)\(if .noop then ", noop" else "" end)"' $SITE/report.json
  mv $SITE/report.json /run/report.json
}
