exec { 'rebuild': command => '/bin/sh -c "ls /srv/entries | grep -v stale >>/srv/rebuilt"', refreshonly => true }
gadget { 'gadget': }
-> exec { 'after the gadget': command => '/bin/cp /srv/gadget /srv/gadget-copy', creates => '/srv/gadget-copy' }
entry { 'the first': name => 'first', value => 'one', weight => 2 }
entry { 'second': value => Deferred('demo::token', ['/run/token']), subscribe => File['/srv/conf'] }
resources { 'entry': purge => true }
file { '/srv/entries': ensure => directory, mode => '0750' }
file { '/srv/conf': content => Deferred('sprintf', ['%s on %s', 'port 80', Deferred('$facts', ['kernel'])]), require => Entry['first'] }
file { '/srv/tool': content => "#!/bin/sh\necho made >/srv/\$1\n", mode => '0755' }
package { 'Odd Name': ensure => '~> 1.0', provider => shelf }
bundle { '/srv/bundle': index => '/srv/index' }
-> file { '/srv/index': content => 'to be filled in' }
file { '/srv/numbers': content => Deferred('demo::describe', [{ 'a' => 1.0, 'b' => [9007199254740993, '2.0'] }]) }
