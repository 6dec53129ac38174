class shop (Integer $port) {
  file { '/srv/conf': content => "${port} ${facts['demo_site']} ${trusted['certname']} ${server_facts['environment']}" }
  file { '/srv/motd': source => 'puppet:///modules/shop/motd' }
  file { '/srv/bytes': content => file('/run/bytes') }
  file { '/srv/compiler': content => shop::process() }
  file { '/srv/applier': content => Deferred('shop::process') }
  file { '/srv/entries': ensure => directory }
  entry { 'one': ensure => present, value => Deferred('demo::describe', [1]) }
}
