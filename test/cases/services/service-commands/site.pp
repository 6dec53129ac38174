define demo($ensure) {
  service { $title:
    ensure => $ensure, provider => base, subscribe => File['/srv/conf'], status => "/usr/bin/test -e /run/${title}",
    start => "/bin/sh -c 'echo start ${title} >>/run/events; touch /run/${title}'",
    stop => "/bin/sh -c 'echo stop ${title} >>/run/events; rm /run/${title}'",
  }
}
file { '/srv/conf': content => "x\n" }
demo { 'up': ensure => running }
demo { 'down': ensure => stopped }
demo { 'unmanaged': ensure => undef }
