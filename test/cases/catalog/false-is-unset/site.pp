user { 'ada': ensure => present, comment => false, shell => false, uid => false, home => ['/home/ada'] }
group { 'auditors': }
file { '/srv/conf': content => "new\n", validate_cmd => false, backup => true, mode => ['0640'] }
exec { '/usr/bin/touch /srv/ran': user => false, group => false, creates => '/srv/ran', timeout => ['5'], try_sleep => '.5' }
file { '/srv/libz.so': ensure => 'libz.so.1' }
