file { '/srv/logs/managed.log': ensure => file }
tidy { '/srv/logs': age => '30d', type => mtime, recurse => 2, matches => ['*.log', 'core.[0-9]'] }
tidy { 'large or old': path => '/srv/big/', size => '2k', age => '2weeks', type => mtime, recurse => true }
tidy { '/srv/all': recurse => inf }
tidy { '/srv/empty': recurse => true, rmdirs => true }
tidy { '/srv/atime': recurse => 1, age => '1h' }
tidy { '/srv/single': age => '5', type => mtime }
tidy { '/srv/missing': recurse => true }
