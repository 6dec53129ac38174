# Facts, types and functions come from the server's modules alone.
. ../server.sh || exit
server_modules stdlib inifile archive
# Debian 13's puppetserver lacks this library, without which it cannot load the type.
sed -i "\,require 'net/ftp',d" "$SERVER/code/modules/archive/lib/puppet_x/bodeco/util.rb"
rm -r /usr/share/puppet/modules/*
module=production/modules/app
server_file $module/lib/facter/shape.rb <<<'Facter.add(:shape) { setcode { { "ratio" => 2.0, "sides" => 4, "text" => "a+b %41" } } }'
server_file $module/lib/puppet/functions/app/first_line.rb <<'END'
Puppet::Functions.create_function(:'app::first_line') do
  def first_line(path)
    Puppet::Pops::Types::PSensitiveType::Sensitive.new(File.readlines(path).first)
  end
end
END
server_file $module/files/payload <<<'by a Ruby type'
site_pp <<'END'
file { '/srv/facts': content => "${facts['root_home']} ${facts['shape']} ${facts['puppet_server']} ${facts['package_provider']}\n" }
file { '/srv/deferred': content => Deferred('app::first_line', ['/run/token']) }
file { '/srv/app.ini': ensure => file }
-> ini_subsetting { 'heap': ensure => present, path => '/srv/app.ini', section => 'java', setting => 'args', subsetting => '-Xmx', value => '1g' }
archive { '/srv/payload': source => 'puppet:///modules/app/payload', allow_insecure => true }
END
echo token-s3cret >/run/token
enrol
pull
show /srv/{facts,deferred,app.ini,payload}
said s3cret
report
reported
echo "lines of the report with the secret: $(grep -c s3cret /run/report.yaml)"
pull

echo '== a fact that leaves its module leaves the node'
rm "$ENVIRONMENTS/$module/lib/facter/shape.rb"
pull
show /srv/facts /var/cache/puppet/lib/facter/shape.rb
