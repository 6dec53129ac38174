file_line { 'many': path => '/srv/many', line => 'x=0', match => '^x=', multiple => true }
file_line { 'ambiguous': path => '/srv/ambiguous', line => 'x=0', match => '^x=' }
file_line { 'kept': path => '/srv/kept', line => 'x=0', match => '^x=', replace => false }
file_line { 'no append': path => '/srv/no-append', line => 'z=0', match => '^z=', append_on_no_match => false }
file_line { 'anchored': path => '/srv/anchored', line => 'z=0', match => '^z=', after => '^x=[[:digit:]]$' }
file_line { 'all': path => '/srv/all', line => 'x=1', match => '(?i)^X=', multiple => true, replace_all_matches_not_matching_line => true }
file_line { 'exact': ensure => absent, path => '/srv/exact', line => 'y=1', match => '^x=' }
file_line { 'missing': path => '/srv/missing', line => 'x=0' }
