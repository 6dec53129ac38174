# A team's folder with ACLs, and a list that is gathered from several places.
# probe: getfacl -cRp /srv/team
group { 'team': ensure => present, gid => 2200 }
file { '/srv/team': ensure => directory }
file { '/srv/team/notes': ensure => file }

posix_acl { '/srv/team':
  action     => set,
  permission => ['group:team:rwx', 'default:group:team:rwx'],
  require    => Group['team'],
}

datacat { '/etc/team-members': template_body => "<%= @data['members'].sort.join(\"\\n\") %>\n" }

['ada', 'bob'].each |$member| {
  datacat_fragment { $member: target => '/etc/team-members', data => { 'members' => [$member] } }
}
