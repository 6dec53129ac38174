Package { provider => dnf }
package { 'tool': ensure => '1.0-1' }
package { 'ranged': ensure => '>=1.0 <2.0' }
package { 'fresh': ensure => latest }
package { 'wide.i686': ensure => '1.0-1' }
package { ['mta', 'perl(Mail::Send)']: }
