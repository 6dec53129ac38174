package { 'tool': provider => rpm, ensure => '1.0-1', source => '/srv/rpms/tool-1.0-1.noarch.rpm' }
package { 'needy': provider => rpm, source => '/srv/rpms/needy-1-1.noarch.rpm', install_options => ['--nodeps'] }
