service { 'boots': enable => false, provider => systemd }
service { 'orphan': enable => true, provider => systemd }
service { 'own': ensure => running, enable => true, provider => base, status => '/bin/true' }
exec { '/bin/true': creates => '/srv/never', environment => ['export MODE=live'] }
