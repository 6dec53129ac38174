Package { provider => dnf }
package { 'tool': ensure => '0.9' }
package { 'ranged': ensure => '>1.5-1' }
package { 'wide.x86_64': ensure => absent }
