# Puppet is loaded for a fact that needs anything of it.
become_node
# Without a domain, Facter loads all facts to look for one, and Puppet may ask for it while it starts.
echo '127.0.0.1 localhost web01' >/etc/hosts
settings 'certname = named'
lib=/var/cache/puppet/lib
mkdir -p $lib/facter

# fact BEFORE CODE [OPTIONS]: the value of a fact that is the first to need something of Puppet's.
fact() {
  echo "$1; Facter.add(:probe, { ${3:-} }) { setcode { $2 } }" >$lib/facter/probe.rb
  $TOOL facts probe | jq -r .probe
}

fact '' 'defined?(Puppet) ? Puppet[:certname] : "undefined"'
fact "require 'puppet/util/package'" '"#{Puppet::Util::Package.versioncmp("1.10", "1.9")} #{Puppet[:certname]}"'
fact 'Kernel.require "puppet"' 'Puppet[:certname]'
echo '== a library and a method that Puppet brings'
fact '' 'OpenSSL::Digest.hexdigest("MD5", "") rescue "lost"'
fact '' 'Dir.mktmpdir { "made" } rescue "lost"'
fact '' 'defined?(OpenSSL) ? "there" : "lost"'
echo '== threads that miss the same library'
fact '' 'Array.new(2) { Thread.new { OpenSSL.name } }.map(&:value).join(" ")'
echo "== loading Puppet does not count against a fact's time"
fact '' 'Puppet[:certname]' 'timeout: 0.25'
mkdir $lib/facter/util
echo 'def hurried; Timeout.timeout(0.1) { OpenSSL.name }; end' >$lib/facter/util/hurried.rb
fact "require_relative 'util/hurried'" hurried
rm -r $lib/facter/util
echo '== a name that Puppet lacks too is a warning'
fact '' 'Nothing' 2>&1 | grep -c '^Warning: Facter: .*uninitialized constant.* Nothing'
echo '== a Puppet that does not start is more than one failed fact'
mkdir /run/broken
echo 'raise "damaged"' >/run/broken/puppet.rb
RUBYLIB=/run/broken fact '' 'Puppet[:certname] rescue "lost"' 2>&1 | grep -oE 'Facter gave no facts|does not start: damaged|lost'
echo "== a file of stdlib's that was changed runs as it is"
rm $lib/facter/probe.rb
sed 's/Facter.add(:service_provider) do/Facter.add(:service_provider) { has_weight 1; setcode { "changed" } }\n&/' \
  /usr/share/puppet/modules/stdlib/lib/facter/service_provider.rb >$lib/facter/service_provider.rb
$TOOL facts service_provider | jq -r .service_provider
