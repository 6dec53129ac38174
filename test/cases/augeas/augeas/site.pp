augeas { 'slots': context => '/files/etc/sysctl.conf', changes => 'set sunrpc.tcp_slot_table_entries 128', before => Mount['/srv/nas'] }
mount { '/srv/nas': ensure => present, device => 'nas.invalid:/export', fstype => 'nfs', options => 'noauto' }
augeas { 'shell': incl => '/srv/vars', lens => 'Shellvars.lns', changes => ['set GREETING \'"two words"\'', 'rm OLD', 'ins FIRST before KEPT', 'set FIRST 1'], onlyif => 'match FIRST size == 0' }
augeas { 'held back': incl => '/srv/vars', lens => 'Shellvars.lns', changes => 'set KEPT no', onlyif => 'get KEPT != yes' }
augeas { 'by predicate': incl => '/srv/hosts', lens => 'Hosts.lns', changes => "set *[canonical = 'nas']/alias[last()+1] store", onlyif => "values *[canonical = 'nas']/alias not_include store" }
