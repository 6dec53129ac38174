# The agent and `puppet agent` send the same facts, with stdlib's, a site's own, external ones and a facter.conf.
small_site
pinned
settings 'environmentpath = $codedir/one/:/srv/two' 'server_list = spare' 'include_legacy_facts = true'
mkdir -p /etc/facter/facts.d
echo 'facts: { blocklist: [ec2_metadata, ec2_userdata, az_metadata, gce, cloud, partitions, hidden] }' >/etc/facter/facter.conf
echo 'both=local' >/etc/facter/facts.d/local.txt
cp -rL /usr/share/puppet/modules/stdlib/lib/facter $SITE/production/plugins
served pluginfacts/synced.txt <<<$'both=synced\nbeaten=external\nheavy=external'
served plugins/facter/site.rb <<'END'
Facter.add(:role) { confine kernel: 'Linux'; setcode { "#{Facter.value(:networking)['hostname']} #{Facter.value(:package_provider)} #{Facter.value(:both)}" } }
Facter.add(:role) { confine kernel: 'windows'; has_weight 9; setcode { 'wrong' } }
Facter.add(:beaten) { setcode { 'custom' } }
Facter.add(:heavy) { has_weight 20_000; setcode { 'custom' } }
Facter.add(:timezone) { has_weight 1; setcode { 'Mars' } }
Facter.add(:hidden) { setcode { 'blocked' } }
Facter.add(:broken) { setcode { nil.strip } }
Facter.add(:sum, type: :aggregate) { chunk(:a) { { a: [:b] } }; chunk(:c) { { 'c' => 1.0 } } }
at_exit { File.write('/run/loaded', $LOADED_FEATURES.grep(%r{/puppet\.rb\z}).empty? ? "without Puppet\n" : "with Puppet\n") }
END
export FACTER_variable=1 PATH=/run/bin:$PATH:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
PATH=$(tr : '\n' <<<"$PATH" | awk '/^\// && !seen[$0]++' | paste -sd:)

moving='uptime|load_averages|free|\.(used|available|capacity)|processors\.speed'
sent() { jq -r '.values | paths(type != "object" and type != "array") as $path | "\($path | join(".")) = \(getpath($path) | tojson)"' $SITE/facts.json | grep -vE "$moving" | sort; }
# compare FACT...: the names of the facts that Puppet sends otherwise, and then the values of those named.
compare() {
  FACTER='' pull
  cat /run/loaded
  sent >/run/ours
  rm $SITE/facts.json
  puppet agent --test >/run/puppet.log 2>&1
  sent | diff - /run/ours | grep '^[<>]' | sed 's/ = .*//'
  for name; do grep "^$name = " /run/ours; done
}

echo '== the facts of stdlib and of a site need no Puppet'
compare role beaten heavy timezone hidden {package,service}_provider puppet_{server,environmentpath} root_home
echo "compared more than 100: $(($(wc -l </run/ours) > 100))"

echo '== under systemd, on Red Hat, without legacy facts'
echo systemd >/run/comm
mount --bind /run/comm /proc/1/comm
for program in dnf rpm systemctl; do (stand_in $program </dev/null); done
settings 'include_legacy_facts = false'
printf '%s\n' 'osfamily: RedHat' 'operatingsystem: Rocky' 'operatingsystemmajrelease: "9"' \
  'os: { family: RedHat, name: Rocky, release: { major: "9" } }' >/etc/facter/facts.d/os.yaml
compare {package,service}_provider
rm /etc/facter/facts.d/os.yaml

echo "== a module's provider that wants to be the default"
served plugins/puppet/provider/package/rival.rb <<'END'
Puppet::Type.type(:package).provide(:rival, parent: :apt) { defaultfor kernel: :linux, variable: '1' }
END
compare {package,service}_provider
