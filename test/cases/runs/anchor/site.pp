exec { 'last': command => '/bin/sh -c "echo last >>/run/events"', refreshonly => true, subscribe => Anchor['end'] }
anchor { 'end': subscribe => File['/srv/conf'] }
file { '/srv/conf': content => "x\n", require => Anchor['begin'] }
anchor { 'begin': }
