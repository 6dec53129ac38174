$web = 'http://127.0.0.1:8080'
file { '/srv/dated': source => "${web}/dated/a", mode => '0640', owner => 'daemon' }
file { '/srv/moved': ensure => file, source => "${web}/moved/a" }
file { '/srv/summed': source => "${web}/summed/a" }
file { '/srv/checked':
  ensure         => file,
  source         => "${web}/bare/a",
  checksum       => 'sha256',
  checksum_value => '2c8b08da5ce60398e1f19af0e5dccc744df274b826abe585eaba68c525434806',
}
file { '/srv/second': source => ["${web}/dated/missing", '/srv/fallback'] }
