Package { provider => dnf }
package { 'tool': ensure => '1:0.9-1' }
package { 'ranged': ensure => '1.0' }
package { 'wide.i686': ensure => latest }
package { 'loose': ensure => present, source => '/srv/loose.rpm' }
package { 'mailer-3-1': }
