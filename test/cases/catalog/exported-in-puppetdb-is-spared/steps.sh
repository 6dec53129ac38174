# PuppetDB marks an export alike whether or not the node collects it. None is applied, and no purge takes what one names.
mkdir -p /srv/targets/sub; touch /srv/targets/{web01,nagios.cfg,stale,sub/inner}
useradd -m -p '*' ada
printf 'ssh-ed25519 %s\n' "$A backup" "$B stale" | put ada /home/ada/.ssh/authorized_keys
rm -f /etc/hosts; printf '%s\n' '127.0.0.1 localhost' '192.0.2.1 web01' '192.0.2.2 stale' >/etc/hosts
own() { jq -n --arg type "$1" --arg title "$2" "{ \$type, \$title, exported: false, parameters: { $3 } }"; }
exported() { own "$@" | jq '.exported = true'; }
{
  own File /srv/targets 'ensure: "directory", recurse: true, purge: true, force: true'
  own Resources host 'purge: true'
  own Host localhost 'ip: "127.0.0.1"'
  own User ada 'purge_ssh_keys: true'
  own Concat_file /srv/joined 'path: "/srv/joined"'
  own Concat_fragment own 'target: "/srv/joined", content: "own"'
  own File /srv/local 'content: "x", require: "Host[web01]"'
  exported File /srv/targets/web01 'content: "new", notify: "Service[elsewhere]"'
  exported File /srv/targets/sub 'ensure: "directory"'
  exported Host web01 'ip: "192.0.2.9"'
  exported Ssh_authorized_key backup "user: \"ada\", type: \"ssh-ed25519\", key: \"$A\""
  exported Concat_fragment other 'target: "/srv/joined", content: "other"'
  exported Mount /srv 'ensure: "mounted", device: "web01:/srv", fstype: "nfs"'
  exported Nagios_host web01 'target: "/srv/targets/nagios.cfg"'
} | jq -s '{ certname: "web01", edges: [], resources: . }' >stored.json
$TOOL compile stored.json >flat.json 2>/dev/null
apply flat.json
apply stored.json
find /srv/targets -type f | sort
show /srv/targets/web01 /srv/joined /srv/local
cat /etc/hosts
keys /home/ada/.ssh/authorized_keys
fstab
