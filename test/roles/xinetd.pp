# A small service started on demand.
include xinetd

xinetd::service { 'uptime':
  port         => '7000',
  server       => '/usr/bin/uptime',
  user         => 'nobody',
  group        => 'nogroup',
  service_type => 'UNLISTED',
  only_from    => '192.0.2.0/24',
}
