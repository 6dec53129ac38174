# A load balancer in front of two web servers.
class { 'haproxy':
  merge_options  => true,
  global_options => { 'log' => '127.0.0.1 local0' },
}

haproxy::listen { 'web':
  ipaddress        => '192.0.2.10',
  ports            => '80',
  collect_exported => false,
  options          => { 'balance' => 'roundrobin', 'mode' => 'http' },
}

[1, 2].each |$n| {
  haproxy::balancermember { "web0${n}":
    listening_service => 'web',
    server_names      => "web0${n}",
    ipaddresses       => "192.0.2.1${n}",
    ports             => '8080',
    options           => 'check',
  }
}
