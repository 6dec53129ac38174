# The module's provider adds this parameter.
service { 'unmanaged': provider => 'noted', note => 'from a provider' }

file { '/srv/late.rb': content => '' }
-> exec { 'install a gem':
  command  => 'echo \'Gem::Specification.new("late", "1") { |s| s.summary = s.author = "x"; s.files = ["late.rb"]; s.require_paths = ["."] }\' >late.gemspec && gem build late.gemspec && gem install --local late-1.gem',
  cwd      => '/srv',
  provider => shell,
}
-> witness { '/srv/seen': ensure => present }
