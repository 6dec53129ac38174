cron { 'backup': command => '/usr/local/bin/backup >/dev/null 2>&1', hour => 3, minute => [0, 30], weekday => 'Sunday', environment => ['MAILTO=ops'] }
cron { 'kept fields': command => '/bin/new' }
cron { 'at boot': command => '/bin/boot', special => reboot, user => 'daemon' }
cron { 'retired': ensure => absent }
cron { 'adopted': command => '/bin/adopted', minute => 7 }
cron { 'to special': special => daily, minute => absent, hour => absent }
