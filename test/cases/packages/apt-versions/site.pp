package { 'alpha': ensure => '1.0' }
package { 'beta': ensure => latest }
package { 'gamma': ensure => absent }
package { 'delta': ensure => present, mark => hold, install_options => ['--no-install-recommends'] }
