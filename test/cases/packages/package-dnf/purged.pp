package { 'tool': ensure => purged, provider => dnf }
