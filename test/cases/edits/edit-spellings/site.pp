ini_setting { 'bits': path => '/srv/openssl.cnf', section => ' req ', setting => 'bits', value => 4096 }
cron { 'nightly': command => '/bin/nightly', special => 'daily', minute => '*' }
augeas { 'open': incl => '/srv/vars', lens => 'Shellvars.lns', changes => "set A '1" }
