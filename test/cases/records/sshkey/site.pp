$key = 'AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC'
sshkey { 'git': type => 'ed25519', key => $key }
sshkey { 'web@ssh-ed25519': key => $key, host_aliases => ['www', '192.0.2.1'] }
sshkey { 'the database': name => '[db]:2222', type => 'ssh-ed25519', key => $key }
sshkey { 'gone': ensure => absent, type => 'ssh-ed25519' }
sshkey { 'bare': type => 'ssh-ed25519', host_aliases => [] }
sshkey { 'elsewhere': type => 'ssh-ed25519', key => $key, target => '/srv/known_hosts' }
