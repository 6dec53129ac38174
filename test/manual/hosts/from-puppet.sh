# shellcheck shell=bash
# A host that the real Puppet has enrolled and manages, and whose motd has been edited since.
# shellcheck source=test/manual/hosts/packaged-units.sh
. "$ROOT/test/manual/hosts/packaged-units.sh"
small_site
# Puppet's own kind of key, as on a real node.
echo 'keylength = 2048' >/etc/puppet/puppet.conf
served_catalog <<'END'
- { type: File, title: /etc/motd, parameters: { content: "Welcome to web01\n", mode: "0644" } }
- { type: File, title: /srv/shop, parameters: { ensure: directory } }
- { type: File, title: /srv/shop/shop.conf, parameters: { content: "port = 8080\n" } }
END

# puppet_runs: one run, which must put the motd right.
puppet_runs() {
  puppet agent --test >/run/puppet.log 2>&1
  grep -q 'Welcome to web01' /etc/motd || cat /run/puppet.log
}

rm -f /etc/motd
puppet_runs
systemctl enable --quiet puppet
echo 'Back at noon' >/etc/motd
rm "$SITE/report.json"

afterwards() {
  [[ $(reported) == 'report: changed in production, cache not_used' ]] || echo 'the server has no report of the pull'
  grep -q catalog_agent_version "$SITE/facts.json" || echo 'the server was not told which agent asks'
  unit_is catalog-agent-pull.timer disabled
  unit_is puppet enabled
  echo 'Back at one' >/etc/motd
  puppet_runs
}
