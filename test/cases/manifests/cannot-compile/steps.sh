# A compile that cannot start, or does not end, is refused with its cause.
without_facts
echo 'notice(generate("/bin/sleep", "987"))' >site.pp
apply site.pp --ruby-timeout 1
said 'gave no answer for 1 s'
pgrep -fx '/bin/sleep 987'
apply site.pp --set colour=red
said "Puppet has no setting 'colour'"
echo 'resources: []' >site.yaml
apply site.yaml --environment staging
said 'is for manifests'
RUBYOPT='--disable-gems -r/run/no-puppet.rb'
echo '$LOAD_PATH.reject! { |path| File.exist?("#{path}/puppet.rb") }' >/run/no-puppet.rb
RUBYOPT=$RUBYOPT apply site.pp
said "a manifest needs Puppet's library"
