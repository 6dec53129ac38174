Ini_setting { path => '/srv/app.ini' }
ini_setting { 'global': setting => 'top', value => 'yes' }
ini_setting { 'changed': section => 'main', setting => 'port', value => 8080 }
ini_setting { 'added': section => 'main', setting => 'name', value => 'a = b' }
ini_setting { 'uncommented': section => 'log', setting => 'level', value => 'debug' }
ini_setting { 'removed': ensure => absent, section => 'old', setting => 'only' }
ini_setting { 'new section': section => 'extra', setting => 'k', value => 'v', key_val_separator => '=' }
ini_setting { 'not forced': section => 'never', setting => 'k', value => 'v', force_new_section_creation => false }
ini_setting { 'spaces': path => '/srv/spaced', setting => 'Port', value => '22', key_val_separator => ' ' }
ini_setting { 'new file': path => '/srv/new.ini', section => 's', setting => 'k', value => 'v' }
