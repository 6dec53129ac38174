Exec { path => '/usr/bin:/bin' }
file { '/srv/conf': content => "x\n" }
~> exec { 'guarded': command => 'echo guarded >>/run/events', refreshonly => true, onlyif => 'false' }
~> exec { 'behind the guard': command => 'echo behind >>/run/events', refreshonly => true }
exec { 'always': command => 'echo always >>/run/events', refresh => 'echo instead >>/run/events', subscribe => File['/srv/conf'] }
exec { 'once': command => 'echo once >>/run/events; touch /run/once', creates => '/run/once', subscribe => File['/srv/conf'] }
exec { 'environment': command => 'echo "${HOME:-no home}" >>/run/events', refreshonly => true, subscribe => File['/srv/conf'] }
