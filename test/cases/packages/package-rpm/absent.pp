package { 'tool': provider => rpm, ensure => absent }
package { 'kern': provider => rpm, ensure => absent, install_only => true }
