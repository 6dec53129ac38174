Package { provider => dnf }
package { 'tool': ensure => absent }
package { 'wide.i686': ensure => absent }
package { 'nowhere': ensure => present }
package { 'mta': ensure => present, allow_virtual => false }
package { 'ranged': ensure => '7.0-1' }
