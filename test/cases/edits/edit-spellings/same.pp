cron { 'sync': user => 'daemon', command => '/bin/sync', minute => 3, environment => ['A=1', 'B=2'] }
