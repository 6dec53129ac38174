Host { target => '/srv/hosts' }
host { 'new.example.test': ip => '2001:db8::1', host_aliases => ['new', 'n'], comment => 'rack 4' }
host { 'moved': ip => '192.0.2.9' }
host { 'bare': ip => '192.0.2.3', host_aliases => [] }
host { 'gone': ensure => absent }
