# Defaults, versions and facts are those of the host's Puppet or OpenVox, and of version 8 where there is none.
small_site
pinned
lib=/usr/lib/ruby/vendor_ruby
sent() {
  pull >/dev/null
  jq -c '.values | [.puppetversion, .clientversion, .facterversion, .implementation, .aio_agent_version, has("osfamily"),
    (.networking.interfaces.lo | has("physical")), (.processors | has("extensions"))]' $SITE/facts.json
  jq -r '"\(.["x-puppet-version"]) \(.["user-agent"] | split(" ")[0])"' $SITE/headers.json
  echo "$(jq -r .puppet_version $SITE/report.json) $(grep -m1 -o 'puppet: .*' /var/cache/puppet/public/last_run_summary.yaml)"
}
constants() { install -D -m 644 <(printf '  %s\n' "${@:2}") "$1/version.rb"; }

echo '== none'
rm $lib/{puppet,facter}/version.rb
rm -rf /usr/share/rubygems-integration/all/gems/{puppet,facter}-[0-9]*
sent
echo '== the newest gem'
constants /var/lib/gems/3.1.0/gems/puppet-7.9.0/lib/puppet "PUPPETVERSION = '7.9.0'"
constants /var/lib/gems/3.1.0/gems/puppet-7.34.0/lib/puppet "PUPPETVERSION = '7.34.0'"
constants /var/lib/gems/3.1.0/gems/puppet-lint-9.0.0/lib/puppet "PUPPETVERSION = '9.0.0'"
constants $lib/facter "VERSION = '4.3.0' unless defined?(VERSION)"
sent
echo "== OpenVox's own package"
constants /opt/puppetlabs/puppet/lib/ruby/vendor_ruby/puppet "PUPPETVERSION = '8.28.0'" "IMPLEMENTATION = 'openvox'"
constants /opt/puppetlabs/puppet/lib/ruby/gems/3.2.0/gems/openfact-5.1.0/lib/facter "VERSION = '5.1.0'"
echo 8.28.0 >/opt/puppetlabs/puppet/VERSION
sent
