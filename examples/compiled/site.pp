# Puppet 7.23 compiled catalog.json from this, with:
#   puppet catalog compile web01.example.test --manifest /etc/puppet/site.pp --render-as rich_data_json
mount { '/srv/cache': ensure => mounted, device => 'tmpfs', fstype => 'tmpfs' }
file { '/srv/cache/app': ensure => directory, owner => 'deploy' }

user { 'deploy': ensure => present, managehome => true, purge_ssh_keys => true }
ssh_authorized_key { 'build server':
  user => 'deploy',
  type => 'ssh-ed25519',
  key  => 'AAAAC3NzaC1lZDI1NTE5AAAAIJ0D2d20du1mNGcSz2fOhztZyg82d89532a83dvnKc6A',
}
