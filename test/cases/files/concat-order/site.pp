concat_file { '/srv/whole': tag => 'whole' }
exec { 'copy': command => '/bin/cp /srv/whole /srv/copy', creates => '/srv/copy' }
concat_fragment { 'part': target => '/srv/whole', tag => 'whole', content => 'text' }
