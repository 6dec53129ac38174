package { 'tool': provider => rpm, ensure => latest, source => '/srv/rpms/tool-2.0-1.noarch.rpm' }
