resources { ['host', 'cron', 'sshkey', 'mailalias']: purge => true }
host { 'localhost': ip => '127.0.0.1' }
host { 'by another title': name => 'kept', ip => '192.0.2.2' }
cron { 'kept': command => '/bin/kept', hour => 3, minute => 3 }
sshkey { 'kept': type => 'ssh-ed25519', key => 'AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC' }
mailalias { 'kept': recipient => 'root' }
