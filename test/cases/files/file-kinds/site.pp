file { '/srv/t/link-to-dir': ensure => directory }
file { '/srv/t/file-to-dir': ensure => directory }
file { '/srv/t/file-to-link': ensure => link, target => '/tmp' }
file { '/srv/t/kept-link': ensure => link, target => '/tmp', replace => false }
file { '/srv/t/followed': links => follow, content => "through\n", mode => '0600' }
file { '/srv/t/copied-link': source => '/srv/link' }
file { '/srv/t/copied-content': source => '/srv/link', links => follow }
file { '/srv/t/permissions': source => '/srv/origin', source_permissions => use }
file { '/srv/t/new-symbolic': ensure => file, mode => 'u=rwx,g=u,o=' }
file { '/srv/t/merged': source => ['/srv/one', '/srv/two'], recurse => true, sourceselect => all }
file { '/srv/t/owners': owner => ['daemon', 'root'], content => "new\n", backup => '.old' }
