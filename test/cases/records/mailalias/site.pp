mailalias { 'root': recipient => ['ops@example.test', 'ada'] }
mailalias { 'tickets': recipient => '|/usr/bin/ticket --queue a,b' }
mailalias { 'archive': recipient => '/var/mail/archive' }
mailalias { 'the list': name => 'staff', file => '/etc/staff' }
mailalias { 'same': recipient => ['a', 'b'] }
mailalias { 'gone': ensure => absent }
