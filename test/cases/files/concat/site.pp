concat_file { '/srv/numeric': ensure_newline => true, notify => Exec['built'] }
concat_file { 'by title': path => '/srv/alpha', order => alpha, owner => 'daemon' }
concat_file { '/srv/merged.json': format => 'json-pretty' }
concat_file { '/srv/merged.yaml': format => 'yaml' }
concat_file { '/srv/empty': }
['9', '10', '100'].each |$order| {
  concat_fragment { "n${order}": target => '/srv/numeric', content => $order, order => $order }
  concat_fragment { "a${order}": target => 'by title', content => "${order},", order => $order }
}
['json', 'yaml'].each |$format| {
  concat_fragment { "${format} 1": target => "/srv/merged.${format}", content => '{"a": {"b": 1}, "list": [1, 2]}' }
  concat_fragment { "${format} 2": target => "/srv/merged.${format}", content => '{"a": {"c": "x"}, "list": [2, 3]}' }
}
exec { 'built': command => '/bin/cp /srv/numeric /srv/copy', refreshonly => true }
