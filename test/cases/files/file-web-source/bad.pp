$web = 'http://127.0.0.1:8080'
file { '/srv/dated': source => "${web}/broken/b" }
file { '/srv/moved': source => "${web}/dated/missing" }
file { '/srv/summed': source => "${web}/bare/b", checksum => 'md5', checksum_value => '00000000000000000000000000000000' }
