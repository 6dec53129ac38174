file { '/srv/a': ensure => file }
file { '/srv/b': ensure => file, seltype => '' }
package { 'bash': ensure => installed, source => '' }
package { 'dash': ensure => installed, responsefile => false }
