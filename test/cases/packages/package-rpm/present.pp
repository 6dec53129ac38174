package { 'tool': provider => rpm, source => '/srv/rpms/tool-1.0-1.noarch.rpm' }
package { 'kern': provider => rpm, ensure => '1.0-1', install_only => true }
